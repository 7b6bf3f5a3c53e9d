"""From what a user wrote to a study that fits its feeder."""
