"""The API of polls: for the team, and in `ballots` for whoever holds a link."""
