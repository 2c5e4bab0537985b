"""The polynomial methods. They work on markets and matches, and never see a name."""
