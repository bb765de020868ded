"""Open files of any kind, and make one Table of them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePosixPath

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names
from gaset_io.readers.cells.json_text import NotJson
from gaset_io.readers.cells.text import as_text, is_prose
from gaset_io.readers.choices import Choices
from gaset_io.readers.columns import joining
from gaset_io.readers.columns.one_cell import with_pairs_split
from gaset_io.readers.columns.roles import Roles
from gaset_io.readers.formats import intents
from gaset_io.readers.formats.decode import decode
from gaset_io.readers.formats.delimited import read_delimited
from gaset_io.readers.formats.files import (
    FORMATS,
    KINDS_READ,
    File,
    decompressed,
    members,
    natural_order,
)
from gaset_io.readers.formats.npz import read_numpy
from gaset_io.readers.formats.records import read_json
from gaset_io.readers.messages import chats, threads
from gaset_io.readers.messages.model import no_collection
from gaset_io.readers.messages.results import join_results
from gaset_io.readers.messages.transcripts import read_transcript
from gaset_io.readers.messages.unwrapping import unwrapped
from gaset_io.readers.table import Table, listed

_RASA = re.compile(r"^nlu:\s*\n\s*- ", re.MULTILINE)  # pasted, so with no name to go by
_FENCE = re.compile(r"\s*```\w*[ \t]*[\r\n]")  # copied from a chat or a README
_JSON_START = re.compile(r'\s*(\{\s*"|\[\s*[\[{"\d-])')
_MARKUP_START = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)


@no_collection()
def open_files(files: Sequence[File], choices: Choices) -> Table:
    if not files:
        raise InputError(f"There is no file. Give one of {KINDS_READ}.")
    for file in files:
        limits.FILE_BYTES.check(len(file.content), file.name)
    table = _join([decompressed(file) for file in files], choices)
    if choices.sheet is not None and not table.sheets:
        raise InputError(
            f"{quoted(table.name)} has no sheets, so {quoted(choices.sheet)} cannot be chosen. "
            "Leave it out."
        )
    return table


def _join(files: list[File], choices: Choices) -> Table:
    tables = [_read(file, choices) for file in files]
    if (joined := _join_results(tables, choices)) is not None:
        return joined
    parts = [(file, _roles(table, choices)) for file, table in zip(files, tables, strict=True)]
    bare = [(f, roles) for f, roles in parts if _is_for_vectors(f, roles)]
    worded = [part for part in parts if all(part[1] is not roles for _, roles in bare)]
    if len(bare) > 1 and len(worded) > 1:  # so that a.csv meets a.npy, in whatever order they came
        bare, worded = (sorted(side, key=lambda p: natural_order(p[0])) for side in (bare, worded))
    places = tuple(at for at, file in enumerate(files) if any(file is f for f, _ in bare))
    is_wordless = all(joining.is_only_vectors(roles) for _, roles in bare)
    vectors = joining.joined_vectors([roles for _, roles in bare]) if bare else None
    if not worded:
        assert vectors is not None
        return replace(vectors, vector_files=places if is_wordless else ())
    table = joining.stacked([roles for _, roles in worded], " + ".join(f.name for f, _ in worded))
    if vectors is None:
        return table
    # The Embedding Projector's metadata may or may not have a header, and the count tells which.
    surplus = {"absent": 1, "guessed": -1}.get(table.header)
    gaps = {len(rows) - len(vectors) for rows in (table, joining.without_empty_rows(table))}
    if len(worded) == 1 and choices.header is None and surplus in gaps and 0 not in gaps:
        table = _read(worded[0][0], replace(choices, header=table.header == "absent"))
    elif table.header == "guessed":
        table = replace(table, header="certain")
    return replace(joining.side_by_side(table, vectors), vector_files=places)


def _join_results(tables: list[Table], choices: Choices) -> Table | None:
    joined = threads.one_log(tables, choices) or join_results(tables)
    return None if joined is None else chats.unfold(joined, choices)


def _roles(table: Table, choices: Choices) -> Roles:
    return joining.roles_in(chats.unfold(with_pairs_split(table), choices), choices.columns)


def _is_for_vectors(file: File, roles: Roles) -> bool:
    return joining.is_only_vectors(roles) or (file.kind == "numpy" and bool(roles.vectors))


def _read(file: File, choices: Choices) -> Table:
    kind = file.kind
    if not file.content:
        raise _empty(file)
    if kind in ("zip", "tar"):
        return _read_archive(file, choices)
    if kind == "numpy":
        return read_numpy(file.content, file.name)
    if kind == "workbook":
        return _read_sheets(file, choices)
    if kind == "parquet":
        from gaset_io.readers.formats.parquet import read_parquet  # slow to import

        return unwrapped(read_parquet(file.content, file.name))
    if kind == "word":
        from gaset_io.readers.formats.word import read_word  # slow to import

        return read_word(file, choices)
    if refusal := FORMATS[kind].refusal:
        raise InputError(f"{quoted(file.name)} is {refusal}")
    if kind == "pickle":
        raise _unknown_kind(file, ", since opening a pickle can run code")
    if kind in ("other", "gzip", "bzip2", "xz"):  # those are packed twice
        raise _unknown_kind(file)
    return unwrapped(_read_text(file, choices))


def _empty(file: File) -> InputError:
    return InputError(f"{quoted(file.name)} is empty. Add a header row and some questions.")


def _unknown_kind(file: File, why: str = "") -> InputError:
    return InputError(
        f"{quoted(file.name)} is not a kind of file that GASet reads{why}. Save it as {KINDS_READ}."
    )


def _read_text(file: File, choices: Choices) -> Table:
    text, warnings = decode(file.content, file.name, choices.encoding)
    if fence := _FENCE.match(text):
        text = text[fence.end() :].rstrip().removesuffix("```")
    if not text or text.isspace():
        raise _empty(file)
    if file.kind == "page" or _MARKUP_START.match(text):
        from gaset_io.readers.formats.documents import read_page

        return read_page(text, file.name, choices).warning(*warnings)
    if file.kind == "qna" or intents.QNA_QUESTION.search(text, 0, 10_000):
        return intents.read_qna(text, file.name).warning(*warnings)
    if file.kind == "yaml" or _RASA.search(text, 0, 10_000):
        from gaset_io.readers.formats.rasa import read_rasa  # PyYAML is slow to import

        return read_rasa(text, file.name).warning(*warnings)
    is_table = choices.separator or file.kind in ("json", "table")
    if not is_table and (transcript := read_transcript(text, file.name)):
        return transcript.warning(*warnings)
    if file.kind == "json" or _JSON_START.match(text):
        try:
            return read_json(text, file.name, choices).warning(*warnings)
        except NotJson:  # a CSV file may start with a bracket too
            if file.kind == "json" or text.lstrip()[0] == "{":
                raise
    return read_delimited(text, file.name, choices).warning(*warnings)


def _read_sheets(file: File, choices: Choices) -> Table:
    from gaset_io.readers.formats.workbook import read_workbook

    sheets = read_workbook(file.content, file.name, choices)
    tables = {name: replace(unwrapped(table), name=name) for name, table in sheets.items()}
    parts = [_roles(table, choices) for table in tables.values() if table.columns]
    if not parts:
        raise _empty(file)
    used = _parts_to_read(parts, file, choices)
    return _with_sheets(joining.stacked(used, file.name), used, parts)


def _read_archive(file: File, choices: Choices) -> Table:
    inner = replace(choices, sheet=None)
    found, tables, refusals = {}, [], []
    inside = members(file)
    if choices.sheet is None and (agent := intents.read_dialogflow(inside, file.name)):
        return agent
    for member in inside:
        try:
            if member.kind not in ("zip", "tar"):
                tables.append(_read(member, inner))
                found[member.name] = member
        except limits.OverLimit:
            raise
        except InputError as error:
            refusals.append(error)
    if not tables:
        raise refusals[0] if refusals else _unknown_kind(file, ": it holds no table")
    notes = [f"Left out: {error}" for error in refusals]
    with suppress(InputError):  # files that share no ids are sheets to choose from
        if choices.sheet is None and (joined := _join_results(tables, choices)) is not None:
            return replace(joined, name=file.name).warning(*notes)
    parts = [_roles(table, choices) for table in tables]
    bare = [part for part in parts if joining.is_only_vectors(part)]
    if bare:  # they need their text, which is paired with them as if it had come unpacked
        worded = [part for part in parts if part not in bare]
        used = [*(_parts_to_read(worded, file, choices) if worded else []), *bare]
        table = replace(_join([found[part.table.name] for part in used], inner), name=file.name)
        table = replace(table, vector_files=())
    else:
        used = _parts_to_read(parts, file, choices)
        table = joining.stacked(used, file.name)
    return _with_sheets(table, used, parts).warning(*notes)


def _parts_to_read(parts: list[Roles], file: File, choices: Choices) -> list[Roles]:
    """The sheet that was asked for, or the most promising one and those laid out like it."""
    if choices.sheet is not None:
        wanted = choices.sheet.casefold()
        for part in parts:
            name = part.table.name.casefold()
            if wanted in (name, PurePosixPath(name).name):
                return [part]
        raise InputError(
            f"{quoted(file.name)} has no sheet {quoted(choices.sheet)}. Choose one of "
            f"{listed(part.table.name for part in parts)}."
        )

    def promise(part: Roles) -> tuple[bool, int, int]:
        fit = names.header_fit(part.table.columns, choices.columns.values())
        return len(part.table) > 1, fit, len(part.table)

    def key_names(part: Roles) -> list[str]:
        used = [part.columns[role] for role in joining.MAIN_ROLES if role in part.columns]
        return list(map(names.plain_name, used or part.table.columns))

    def is_detail(part: Roles) -> bool:
        asked = part.table.sample(part.columns["question"]) if "question" in part.columns else []
        return not part.table.talk and not is_prose(list(map(as_text, asked)))

    if any(part.table.talk for part in parts):  # an export of chats also describes its account
        parts = [part for part in parts if not is_detail(part)]
    best = max(parts, key=promise)
    if best.table.header != "certain" and file.kind == "workbook":
        return [best]  # with no names to go by, a sheet of notes looks like any other
    return [part for part in parts if key_names(part) == key_names(best) and len(part.table)] or [
        best
    ]


def _with_sheets(table: Table, used: list[Roles], parts: list[Roles]) -> Table:
    table = replace(table, sheets=tuple(part.table.name for part in parts))
    if left := [part for part in parts if part not in used]:
        note = (
            f"Read {listed(part.table.name for part in used)}, and not "
            f"{listed(part.table.name for part in left)}. Choose another with --sheet."
        )
        return table.remarking(note)
    if len(used) > 1 and not any(map(joining.is_only_vectors, used)):
        return table.remarking("To read just one, choose it with --sheet.")
    return table
