"""Limits on the solver work of one analysis. docs/settings.md describes them."""

from robustpop_site.settings import env

MOST_SECONDS = env.number("ROBUSTPOP_ANALYSIS_SECONDS", 30)
SEARCH_SECONDS = min(5.0, MOST_SECONDS)
SEARCHES_AT_ONCE = env.integer("ROBUSTPOP_ANALYSIS_SEARCHES", 2)
MOST_PAIRS = env.integer("ROBUSTPOP_ANALYSIS_PAIRS", 15_000_000)

MOST_VERSIONS = 100
DEFAULT_VERSIONS = 4
MOST_MATRIX_ROWS = 10
