"""Limits on the work that editing and generating may do."""

from robustpop_site.settings import env

WHAT_IF_PAIRS = env.integer("ROBUSTPOP_WHAT_IF_PAIRS", 2_000_000)
GENERATED_PAIRS = env.integer("ROBUSTPOP_GENERATED_PAIRS", 5_000_000)
