"""The independent checker. It works from the definitions and imports none of the methods."""
