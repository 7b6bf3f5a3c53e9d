"""The grid as pandapower models it: what is joined to what, its power flows and its fault currents."""
