"""A solution laid out for pages: rows, pictures and the summary. It reads no database."""
