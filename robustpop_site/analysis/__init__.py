"""Votes, the matrix and explanations of results."""
