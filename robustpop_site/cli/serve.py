"""`robustpop serve`: its options. The work is in `robustpop_site.serve`, imported only when it runs."""

import argparse
from pathlib import Path


def port(text: str) -> int:
    if not (text.isascii() and text.isdigit() and int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port number (0 to 65535)")
    return int(text)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=port, default=8000, metavar="N", help="default 8000; 0 picks a free port"
    )
    parser.add_argument(
        "--host", default="127.0.0.1", help="the address to listen on (default: this machine only)"
    )
    parser.add_argument(
        "--data-dir",
        type=Path,
        metavar="DIR",
        help="where the SQLite database and the secret key are kept (default: ROBUSTPOP_DATA_DIR, "
        "or your user's data folder)",
    )
    parser.add_argument(
        "--role",
        choices=("all", "web", "worker"),
        default="all",
        help="run everything (the default), the web server alone or a worker alone; "
        "the last two need REDIS_URL",
    )


def run(args: argparse.Namespace) -> int:
    from robustpop_site.serve.main import serve

    return serve(host=args.host, port=args.port, data_dir=args.data_dir, role=args.role)
