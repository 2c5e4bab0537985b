"""`robustpop manage`: Django's commands, for an installation that has no manage.py."""

import argparse
import os


def run(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="robustpop manage", add_help=False, allow_abbrev=False)
    parser.add_argument("--data-dir")
    own, rest = parser.parse_known_args(arguments)
    if own.data_dir:
        os.environ["ROBUSTPOP_DATA_DIR"] = os.path.abspath(os.path.expanduser(own.data_dir))
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "robustpop_site.settings")

    from django.core.management import execute_from_command_line

    execute_from_command_line(["robustpop manage", *rest])
    return 0
