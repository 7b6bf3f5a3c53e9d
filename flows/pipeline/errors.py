"""Any error that ends a run, as findings."""

from schemas import Finding, InputError, VerificationError


def findings_of(error: Exception) -> tuple[Finding, ...]:
    """What to tell the user, and to keep in the store."""
    if isinstance(error, InputError):
        return error.findings
    fix = "This is a fault in hsop. Please report it, with the output under HSOP_DEBUG=1."
    if isinstance(error, VerificationError):
        code, cause = "verification_failed", f"pandapower disagrees, so no plan is given: {error}"
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        code, cause = "system_error", f"{place}{error.strerror or error}"
        fix = "Check the path, its permissions and the free space, and try again."
    elif isinstance(error, MemoryError):
        code, cause, fix = "system_error", "There is not enough memory", "Free some, or plan a smaller part."
    else:
        code, cause = "internal_error", f"{type(error).__name__}: {error}"
    return (Finding(severity="error", code=code, cause=f"{cause.rstrip('.')}.", fix=fix),)
