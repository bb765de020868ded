"""An FAQ as a Word file, read as the web page that it would make. Nothing is run or fetched."""

import io
import re
import zipfile
from collections.abc import Iterator
from html import escape
from itertools import groupby
from typing import Any

from lxml import etree

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.choices import Choices
from gaset_io.readers.formats.documents import check_nesting, read_page
from gaset_io.readers.formats.files import DAMAGE, File
from gaset_io.readers.table import Table

_TABLE_PARTS = {"tbl": "table", "tr": "tr", "tc": "td"}
_GONE = ("del", "moveFrom", "Choice")  # tracked changes, and a drawing's second copy
_CHARACTERS = {"tab": " ", "br": "<br>", "cr": "<br>", "noBreakHyphen": "-"}
_RAISED = {"superscript": "sup", "subscript": "sub"}
_HEADING = re.compile(r"heading ?([1-6]?)", re.IGNORECASE)


def read_word(file: File, choices: Choices) -> Table:
    try:
        page = _as_page(file)
    except InputError:
        raise
    except (*DAMAGE, KeyError, etree.LxmlError) as error:
        raise InputError(
            f"{quoted(file.name)} is damaged, has a password, or is not a Word file: "
            f"{quoted(error)}. Save it again as docx or as plain text."
        ) from error
    return read_page(page, file.name, choices)


def _as_page(file: File) -> str:
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        sizes = {member.filename: member.file_size for member in archive.infolist()}
        limits.UNPACKED_BYTES.check(sum(sizes.values()), file.name)
        limits.MARKUP_BYTES.check(sum(s for n, s in sizes.items() if "/media/" not in n), file.name)
        parser = etree.XMLParser(
            resolve_entities=False, remove_comments=True, remove_pis=True, huge_tree=True
        )
        main = next((n for n in sizes if n.startswith("word/document")), "word/document.xml")
        document = etree.fromstring(archive.read(main), parser)
        styles = archive.read("word/styles.xml") if "word/styles.xml" in sizes else b"<none/>"
    check_nesting(document, file.name)
    # Word translates a style's id, and keeps its name in English.
    names = {
        _attribute(style, "styleId"): _settings(style).get("name", "")
        for style in etree.fromstring(styles, parser).iterchildren("{*}style")
    }
    return "".join(_blocks(document, names))


def _blocks(parent: Any, styles: dict[str, str]) -> Iterator[str]:
    for element in parent.iterchildren(etree.Element):
        kind = _kind(element)
        if kind == "p":
            style = _settings(element.find("{*}pPr")).get("pStyle", "")
            heading = _HEADING.fullmatch(style) or _HEADING.fullmatch(styles.get(style, ""))
            tag = f"h{heading[1] or 1}" if heading else "p"
            yield f"<{tag}>"
            for look, runs in groupby(_runs(element), key=lambda run: run[0]):
                text = "".join(text for _, text in runs)
                yield f"<{look}>{text}</{look}>" if look else text
            yield f"</{tag}>"
        if tag := _TABLE_PARTS.get(kind, ""):
            yield from (f"<{tag}>", *_blocks(element, styles), f"</{tag}>")
        elif kind not in (*_GONE, "pPr", "rPr"):  # a paragraph may hold a box of others
            yield from _blocks(element, styles)


def _runs(parent: Any) -> Iterator[tuple[str, str]]:
    """Each run that stands: the tag for how it looks, and its text as HTML."""
    for element in parent.iterchildren(etree.Element):
        if _kind(element) != "r":
            yield from () if _kind(element) in _GONE else _runs(element)
            continue
        looks = _settings(element.find("{*}rPr"))
        parts = (
            escape(part.text or "") if _kind(part) == "t" else _CHARACTERS.get(_kind(part), "")
            for part in element.iterchildren(etree.Element)
        )
        if (text := "".join(parts)) and looks.keys().isdisjoint(("strike", "dstrike", "vanish")):
            is_bold = "b" in looks or looks.get("rStyle") == "Strong"
            yield _RAISED.get(looks.get("vertAlign", ""), "strong" * is_bold), text


def _settings(element: Any) -> dict[str, str]:
    """The value of each child that is not switched off."""
    children = () if element is None else element.iterchildren(etree.Element)
    values = {_kind(child): _attribute(child, "val") for child in children}
    return {kind: value for kind, value in values.items() if value not in ("0", "false", "off")}


def _kind(element: Any) -> str:
    return str(element.tag.rpartition("}")[2])


def _attribute(element: Any, name: str) -> str:
    return next((str(value) for key, value in element.items() if key.endswith("}" + name)), "")
