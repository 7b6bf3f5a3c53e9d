"""From arrays to the models of `schemas`. Each figure and each price is worked out here, once."""
