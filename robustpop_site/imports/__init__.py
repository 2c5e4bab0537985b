"""Files in: uploads, their preview and their originals. Files out: a version in any format."""
