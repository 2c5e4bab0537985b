"""Flows and cycles on integer arrays. Nothing here knows of agents or votes."""
