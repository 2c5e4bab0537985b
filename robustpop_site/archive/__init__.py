"""A team's whole library as one ZIP file, and back. docs/archive.md describes the format."""
