"""One file for each part of an outcome. A new file is found by itself.

Each has `verify(audit, outcome)`, which checks its own part, if that is filled, and gives the outcome back.
"""
