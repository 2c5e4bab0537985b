"""Thin views over `solver.explain`."""
