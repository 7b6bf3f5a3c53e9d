"""pandapower as a format to read and write, and as the second opinion on every plan."""
