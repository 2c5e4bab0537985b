"""`python -m robustpop_site` is the `robustpop` command."""

from robustpop_site.cli import main

raise SystemExit(main())
