"""What spans the other apps: teams and instances with their counts, and copying, moving and deleting them."""
