"""The `gaset` program: it opens the app, or runs a command without loading Streamlit."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from gaset import commands
from gaset_io.errors import InputError


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if not arguments or re.match(r"--(rule(=|$)|.*\.)", arguments[0]):
        return open_app(arguments)
    return commands.main(arguments)


def app_folder() -> Path:
    """The folder of app.py and pages/: inside this package in a wheel, else the checkout."""
    package = Path(__file__).resolve().parent
    return package / "bundle" if (package / "bundle").is_dir() else package.parent


def open_app(options: list[str]) -> int:
    import click
    from streamlit.web.cli import main as streamlit

    from gaset import rules
    from gaset.studies import warm_up

    try:
        parser = commands.Parser("gaset", add_help=False, allow_abbrev=False)
        parser.add_argument("--rule", action="append", default=[])
        own, options = parser.parse_known_args(options)
        rules.load_files(own.rule)
    except InputError as error:
        print(f"gaset: {error}", file=sys.stderr)
        return 2
    warm_up.start()
    try:
        streamlit(["run", str(app_folder() / "app.py"), *options], standalone_mode=False)
    except click.ClickException as error:
        print(f"gaset: {' '.join(error.format_message().split())}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
