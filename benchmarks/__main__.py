"""`python -m benchmarks` is `bin/bench`: it prints the solver's table, or writes every table of the docs."""

import argparse

from benchmarks import page, solver_speed

parser = argparse.ArgumentParser(prog="bin/bench", description="Run the benchmarks of docs/performance.md.")
parser.add_argument("parts", nargs="*", help="part of a case's name or, with --write, of a table's command")
parser.add_argument("--write", action="store_true", help="measure every table, and write it into the page")
options = parser.parse_args()
if options.write:
    page.write(options.parts)
else:
    solver_speed.main(options.parts)
