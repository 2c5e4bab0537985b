"""What every route shares: the base view, errors, paging, parsing, rate limits and the schema."""
