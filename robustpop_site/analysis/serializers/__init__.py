"""Queries, bodies, and the schemas of the answers that `solver.explain` builds."""
