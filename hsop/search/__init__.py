"""The searches, and the loop that they share."""
