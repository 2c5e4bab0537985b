"""Writes that reach into several apps. Callers check access first, with `teams.access`."""
