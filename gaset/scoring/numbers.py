"""Whether two answers give different numbers for the same thing.

Two wordings of one answer often hold different numbers: one has a list, or a date that the other
leaves out. That is no conflict. A conflict is a number in each that the other lacks, beside the
same word or sign.
"""

import re
from typing import NamedTuple

NUMBER = r"\d+(?:[.,:]\d+)*"
TOKEN = re.compile(rf"(?P<number>{NUMBER})|[^\W\d_]+|[$¢-¥₠-₿%°]")
LIST_MARK = re.compile(r"(?<!\S)[*(#]*(\d{1,2})[.):]\**(?=\s)")
NEEDLESS = re.compile(r",(?=\d{3}\b)|^0+(?=\d)|[.:]00?$")  # 1,000 is 1000, and 09:00 is 9
YEAR_AND_DASH = re.compile(r"(19|20)\d\d[-–/]")  # 1951–52 is 1951–1952
# These stand beside numbers of every kind.
LINKS = {"a", "an", "and", "the", "of", "in", "on", "to", "or", "for", "from", "with", "over"}
LINKS |= {"thousand", "million", "billion"}


class Number(NamedTuple):
    """A number in a text, with the words beside it."""

    value: str
    places: frozenset[str]
    span: tuple[int, int]


def numbers_in(text: str) -> list[Number]:
    """Those written in digits, without the numbering of lists."""
    if not re.search(r"\d", text):
        return []
    tokens = list(TOKEN.finditer(_without_numbering(text)))
    words = ["", *("#" if token["number"] else token[0].casefold() for token in tokens), ""]
    found = []
    for at, token in enumerate(tokens):
        if token["number"]:
            before, after = words[at], words[at + 2]
            places = {f"{before} # {after}"}
            places |= {f"{before} #"} if before not in {"", "#", *LINKS} else set()
            places |= {f"# {after}"} if after not in {"", "#", *LINKS} else set()
            value, start = token[0], token.start()
            if len(value) == 2 and (year := YEAR_AND_DASH.fullmatch(text, start - 5, start)):
                value = year[1] + value
            found.append(Number(NEEDLESS.sub("", value), frozenset(places), token.span()))
    return found


def conflict(ours: list[Number], theirs: list[Number]) -> tuple[Number, Number] | None:
    """The last, since an answer tends to repeat the question's numbers before it gives its own."""
    shared = {each.value for each in ours} & {each.value for each in theirs}
    by_place = {place: each for each in theirs if each.value not in shared for place in each.places}
    for number in reversed(ours):
        if number.value not in shared and (places := number.places & by_place.keys()):
            return number, by_place[min(places)]
    return None


def template(text: str) -> str:
    return re.sub(NUMBER, "#", text)


def _without_numbering(text: str) -> str:
    """Blank the marks that count up from 1. Everything else stays where it is."""
    last = 0

    def blanked(mark: re.Match[str]) -> str:
        nonlocal last
        if int(mark[1]) not in (1, last + 1):
            return mark[0]
        last = int(mark[1])
        return " " * len(mark[0])

    return LIST_MARK.sub(blanked, text)
