"""Every compiled function, and its memory layout. Only `hsop.solver` imports them."""
