"""How each goal is reached: which methods are tried, in what order, and what that proves."""
