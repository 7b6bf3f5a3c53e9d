"""Verification, under the name that programs written for the first release import."""

from adapters.verification.verify import verify_outcome

__all__ = ["verify_outcome"]
