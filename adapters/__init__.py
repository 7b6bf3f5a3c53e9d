"""Everything that meets a format."""
