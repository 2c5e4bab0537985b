"""`python -m benchmarks` is `bin/bench`."""

import sys

from benchmarks.solver_speed import main

main(sys.argv[1:])
