"""Requests that are too heavy for the web process, answered by a worker.

`base` has the view that hands a request over, `replay` runs the same view on the worker and stores its
response, `delivery` waits for that and sends it, and `threads` keeps the waiting from holding up others.
"""
