"""Searches for switch states over time.

`sitings` finds where SOPs may go, and `pool` good states for each siting. `estimates` costs them in every
period, and `paths` finds the cheapest sequence. `sequencer` solves that sequence, and corrects the estimates.
"""
