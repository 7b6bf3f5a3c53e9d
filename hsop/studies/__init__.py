"""One module for each command. A study joins the searches, the switching steps and the results."""
