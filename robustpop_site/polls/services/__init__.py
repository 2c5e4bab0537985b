"""Writes to polls. Callers check access first, with `teams.access` or a ballot's token."""
