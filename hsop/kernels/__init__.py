"""The compiled hot path. Kernels allocate nothing and hold no lock, so they run on threads."""
