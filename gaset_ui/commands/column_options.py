"""The options of every command that takes files."""

import argparse
from collections.abc import Sequence
from pathlib import Path

from gaset_io.dataset import Dataset
from gaset_io.readers import File, read_files


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument_group("files")


def read(paths: Sequence[str | Path], arguments: argparse.Namespace) -> Dataset:
    return read_files([File.open(Path(path)) for path in paths])
