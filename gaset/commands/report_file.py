"""Where a command writes its report or other file, and what it leaves out."""

import argparse
import os
import shutil
from contextlib import suppress
from pathlib import Path

from gaset.commands import column_options
from gaset_io.errors import InputError, quoted


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--no-text",
        action="store_true",
        help="leave out questions, answers, topics, and the names of files and columns",
    )


def checked(name: str, option: str, arguments: argparse.Namespace) -> Path:
    """Before the work, so that a slip of the finger does not waste it."""
    output, sources = Path(name), [*arguments.sources, *(arguments.starting_library or [])]
    if option != "--ratings" and (ratings := getattr(arguments, "ratings", None)):
        sources.append(ratings)
    try:
        cause = _obstacle(output, sources)
        if option == "--reuses" and arguments.report and _is_among(output, [arguments.report]):
            cause = "it is the report"
    except OSError as error:
        cause = error.strerror or "unknown error"
    if cause:
        raise _unwritable(output, cause, option)
    return output


def files(arguments: argparse.Namespace) -> list[str]:
    library = arguments.starting_library or []
    return column_options.choices(arguments).as_arguments(arguments.sources, library)


def write(output: Path, html: str, option: str) -> None:
    replace(output, html.encode(errors="replace"), option)


def replace(output: Path, content: bytes, option: str) -> None:
    """Whole or not at all, since the file may hold someone's work."""
    target = output.resolve()
    draft = target.with_name(f".gaset-{os.getpid()}.draft")
    try:
        if output.exists() and not output.is_file():  # such as /dev/stdout, which is not replaced
            output.write_bytes(content)
            return
        draft.write_bytes(content)
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        raise _unwritable(output, error.strerror or "unknown error", option) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _obstacle(output: Path, sources: list[str]) -> str:
    if output.is_dir():
        return "it is a folder"
    if not output.parent.is_dir():
        return "its folder does not exist"
    if not os.access(output if output.exists() else output.parent, os.W_OK):
        return "permission denied"
    return "it is the source" * _is_among(output, sources)


def _is_among(output: Path, names: list[str]) -> bool:
    return os.path.normcase(output.resolve()) in {
        os.path.normcase(Path(n).resolve()) for n in names
    }


def _unwritable(output: Path, cause: str, option: str) -> InputError:
    what = {"--ratings": "ratings", "--reuses": "reuses", "--report": "report"}.get(option, "file")
    return InputError(
        f"Cannot write the {what} to {quoted(output)}: {cause.lower()}. Give another {option}."
    )
