"""The ways to run hsop."""
