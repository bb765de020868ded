"""SOURCE, and the options that say how it becomes a stream."""

import argparse
import sys
from pathlib import Path
from typing import Any

from gaset_io.dataset import Dataset
from gaset_io.errors import InputError, quoted
from gaset_io.readers import File, read_files
from gaset_io.source import Source
from gaset_ui.commands import options
from gaset_ui.loading import SOURCE_FIELDS, load_source
from gaset_ui.settings import Settings

NAMED_SOURCES = ("maternal", "synthetic")
SETTINGS = tuple(name for name in SOURCE_FIELDS if name != "source")


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "sources",
        nargs="*",
        metavar="SOURCE",
        help="maternal (the default), synthetic, or files: a table, an NPZ, or one of each",
    )
    options.add_settings(parser, SETTINGS)


def load(arguments: argparse.Namespace, **values: Any) -> tuple[Settings, Dataset | None, Source]:
    """`values` are the command's other settings. Warnings go to standard error."""
    values |= options.given_settings(arguments, SETTINGS)
    name, upload = find_source(arguments.sources or [Settings.source])
    settings = Settings(source=name, **values)
    source = load_source(settings, upload, options.show_progress)
    for warning in source.warnings:
        options.say(warning, sys.stderr)
    return settings, upload, source


def find_source(names: list[str]) -> tuple[str, Dataset | None]:
    if len(names) == 1 and names[0] in NAMED_SOURCES:
        return names[0], None
    for name in names:
        if not Path(name).suffix:
            raise InputError(
                f"{quoted(name)} is not a source. Give {', '.join(NAMED_SOURCES)}, or the path "
                "of a CSV, TSV, Parquet or NPZ file."
            )
    return "upload", read_files([File.open(Path(name)) for name in names])
