"""What the API of polls takes (`requests`) and gives (`replies`)."""
