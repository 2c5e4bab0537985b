"""The release number, which every run records."""

__version__ = "1.0.0"
