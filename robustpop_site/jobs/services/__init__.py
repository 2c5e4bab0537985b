"""Writes to jobs: queueing and admitting them, their changes of state, their bytes and their tickets."""
