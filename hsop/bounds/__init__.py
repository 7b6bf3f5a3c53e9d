"""A lower bound on the loss of every plan: a convex relaxation, and branch and bound on it."""
