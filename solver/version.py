"""The release number, which every run records."""

__version__ = "1.1.0"
