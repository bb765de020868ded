"""An FAQ as a web page. Nothing in it is run or fetched."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from lxml import etree, html

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.cells import names
from gaset_io.readers.cells.text import asks
from gaset_io.readers.choices import Choices
from gaset_io.readers.formats.grid import read_grid
from gaset_io.readers.formats.plain_text import read_pairs
from gaset_io.readers.formats.records import read_json
from gaset_io.readers.table import Table

_UNSHOWN = ("head", "script", "style", "template", "noscript", "svg", "nav", "footer", "aside")
_STRUCK = ("del", "s", "strike")
_INLINE_FILE = re.compile(r"(?<=;base64,)[A-Za-z0-9+/=\r\n]{1000,}+")
_RAISED = {
    "sup": str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻"),
    "sub": str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"),
}
_BLOCKS = ("p", "div", "li", "tr", "br", "dd", "section", "article", "blockquote", "pre", "table")
_CLOSED = ("details", "dl", "section", "article")  # the text after one is no part of its answer
_OPENER = re.compile(r"(accordion|faq)[-_]*(title|header|heading|button|toggle|q\b)|question$")
_LEVELS = {f"h{level}": level for level in range(1, 7)} | {"summary": 6, "dt": 6}


def read_page(text: str, name: str, choices: Choices) -> Table:
    text = _INLINE_FILE.sub("", text)
    limits.MARKUP_BYTES.check(len(text), name)
    # Without huge_tree, the parser stops at a long text or attribute, and says nothing.
    parser = html.HTMLParser(
        encoding="utf-8", remove_comments=True, remove_pis=True, huge_tree=True
    )
    with suppress(etree.LxmlError):
        page = html.document_fromstring(text.encode(errors="replace"), parser)
        check_nesting(page, name)
        data = page.xpath('//script[@type="application/ld+json"][contains(., "FAQPage")]/text()')
        for element in filter(_is_unshown, page.iter()):  # a union in XPath takes quadratic time
            element.tag = "template"
        etree.strip_elements(page, "template", with_tail=False)
        page = next(page.iter("main"), page)
        if rows := _table_rows(page, choices):
            return read_grid(rows, name, choices)
        if table := read_pairs(_as_markdown(page), name):
            return table
        if data:  # what the page tells search engines, where a script would draw the rest
            return read_json(data[0], name, choices)
    raise InputError(
        f"{quoted(name)} is a document, in Word, HTML or XML, and no questions with answers were "
        "found in it. Make each question a heading that ends in a question mark, or put them in "
        "a table under the words Question and Answer."
    )


def check_nesting(root: Any, name: str) -> None:
    depth = 0
    for event, _ in etree.iterwalk(root, ("start", "end")):
        limits.MARKUP_NESTING.check(depth := depth + (1 if event == "start" else -1), name)


def _is_unshown(element: Any) -> bool:
    """Or shown, and no part of what the page now says."""
    tag = element.tag
    return (
        tag in (*_UNSHOWN, *_STRUCK, "select")
        or (tag == "header" and element.getparent().tag == "body")
        or element.get("role") in ("navigation", "contentinfo")
        or (tag in ("span", "i") and element.get("aria-hidden") == "true")
        or "line-through" in element.get("style", "")
    )


def _table_rows(page: Any, choices: Choices) -> list[list[str]]:
    """Of the tables that hold questions. Another may be a part of an answer."""
    found, tables = [], 0
    for table in page.xpath(".//table[not(ancestor::table)]"):
        cells = (row.xpath("td | th") for row in table.xpath("(. | *)/tr"))
        rows = [[_as_markdown(cell, marks=False) for cell in row] for row in cells if len(row) > 1]
        is_named = (
            rows
            and names.header_fit(rows[0], choices.columns.values()) >= names.BOTH + 2 * names.LIKELY
        )
        if is_named or any(asks(column) > 0.5 for column in list(zip(*rows, strict=False))[:2]):
            found += rows
            tables += 1
    outside = page.xpath(".//*[not(ancestor::table)]") if found else []
    asking = sum(_level(e) and asks([e.text_content().strip()]) for e in outside)
    # A title and a last line may ask too. More than that, and the tables lie inside answers.
    return [] if asking - tables >= min(3, len(found)) else found


def _as_markdown(root: Any, marks: bool = True) -> str:
    lines = (" ".join(line.split()) for line in "".join(_pieces(root, marks)).split("\0"))
    return "\n".join("# " if line == "#" else line for line in lines if line)


def _pieces(element: Any, marks: bool) -> Iterator[str]:
    """Its text, with a zero wherever a line ends."""
    if marks and (level := _level(element)):
        title = " ".join(_as_markdown(element, marks=False).split()).strip("+−▼▾›❯ ")  # noqa: RUF001
        yield f"\0{'#' * level} {title}\0"
    elif element.tag in _RAISED and not re.search(r"[^\d\s+−-]", element.text_content()):
        yield element.text_content().translate(_RAISED[element.tag])
    elif element.tag != "button" or not marks or _is_in_a_sentence(element):
        edge = "\0" if element.tag in (*_BLOCKS, *_LEVELS) else " " * (element.tag in ("td", "th"))
        yield edge + (element.text or "")
        for child in element:
            yield from _pieces(child, marks)
            yield child.tail or ""
        yield (
            "\0#\0"
            if marks
            and element.tag in _CLOSED
            and next(element.iter("summary", "dt", "h2", "h3", "h4"), None) is not None
            else edge
        )


def _is_in_a_sentence(button: Any) -> bool:
    """Unlike "Copy" or "Was this helpful?", which stand apart."""
    previous = button.getprevious()
    before = (button.getparent().text if previous is None else previous.tail) or ""
    return before.rstrip()[-1:].isalnum() or bool((button.tail or "").strip())


def _level(element: Any) -> int:
    """Of a heading, or of what opens an accordion's panel, or of a question in bold. Else 0."""
    if element.tag in _LEVELS:
        return _LEVELS[element.tag]
    classes = element.get("class", "").lower().split()
    is_opener = (
        element.get("aria-expanded")
        or any(map(_OPENER.search, classes))
        or (element.tag == "button" and any("accordion" in c or "collaps" in c for c in classes))
    )
    is_bold = (
        element.tag in ("b", "strong")
        and not (element.getparent().text or "").strip()
        and element.getprevious() is None
    )
    return 6 * bool((is_opener or is_bold) and asks([element.text_content().strip("+−▼▾›❯ \n\t")]))  # noqa: RUF001
