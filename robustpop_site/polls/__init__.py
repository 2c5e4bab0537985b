"""Polls: collecting the choices by private links, and telling each person their place."""
