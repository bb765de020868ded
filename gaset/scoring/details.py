"""Details in an answer that belong to one customer, and that nobody else should be served."""

import re
from collections import Counter
from functools import cached_property
from weakref import WeakKeyDictionary

from gaset_io.source import Source

RECURS = 4  # a contact that is given to this many askers, who did not type it, is the firm's own
HANDLE = re.compile(r"(?<![\w@.+/-])@\w{2,30}\b(?![.@]\w)")
LEADING_HANDLES = re.compile(r"\A(?:[\s.]*@\w{2,30}\b(?![.@]\w)[\s,:]*)+")
_HELLO = (
    "hi|hello|hey|hiya|dear|greetings|good (?:morning|afternoon|evening|day)|hola|estimad[oa]|"
    "hallo|guten tag|liebe[r]?|sehr geehrte[r]?|bonjour|salut|cher|chère|ciao|buongiorno|olá|oi|"
    "hoi|beste|hej|cześć|merhaba|привет|здравствуйте|добрый день"
)
_TITLE = r"(?:(?:mr|mrs|ms|miss|dr|herr|frau|sr|sra|mme)\.? )?"
_WORD = r"[^\W\d_][^\W\d_]*(?:['’-][^\W\d_]+)?"
GREETING = re.compile(
    rf"\A(?:{_HELLO})(?: there| again)?(?P<comma>,)? +{_TITLE}(?P<name>@?{_WORD})"
    rf"(?:(?: (?-i:(?![a-z])){_WORD})?(?P<end> ?[,.!:;—–]+|\s+-| *\n)|\b)\s*",
    re.IGNORECASE,
)
# As in "Thanks for waiting, Maria." It is in the first sentence, where no writer signs off.
VOCATIVE = re.compile(
    rf"\A(?:{_HELLO}|thanks|thank you|(?:(?:we|i)\S* (?:\w+ ){{0,2}})?sorry|apologies|welcome|sure|"
    rf"of course|no problem|good news)\b[^,.!?\n]{{0,50}}(?P<cut>, {_TITLE}(?P<name>{_WORD}))[,.!]",
    re.IGNORECASE,
)
NOT_NAMES = frozenset(
    """a again all and anyone as at back but can certainly colleague customer customers everybody
    everyone folks for friend friends from glad good great guest guys happy hello here hi how i i'd
    i'm i’d i’m if is it just let madam member my no oh ok okay our please reader should sir so
    sorry sure team thank thanks that the there this to today unfortunately user valued we
    we're we’re welcome what world would yes you your""".split()  # noqa: SIM905
)
EMAIL = re.compile(r"(?<![\w.+-])[\w.+-]{1,64}@[\w-]{1,63}(?:\.[\w-]{1,63})+")
ROLE = re.compile(
    r"(?:support|help\w*|info|contact|hello|sales|service|care|billing|privacy|orders|returns|team|"
    r"admin|office|press|security|feedback|no-?reply|enquiries|customer[\w.-]*)@",
    re.IGNORECASE,
)
PHONE = re.compile(
    r"(?<![\w.,/=$€£-])(?:(?:\+\d{1,3}|\(?0\d{1,4}\)?)(?:[ .-]?\(?\d\)?){6,12}"
    r"|\(?\d{3}\)?[ .-]?\d{3}[ .-]\d{4})(?![\w/-])"
)
TOLL_FREE = re.compile(r"1?8(?:00|33|44|55|66|77|88)|0?80[08]")
NUMBERED = re.compile(
    r"(?:\b(?:order|ticket|case|booking|tracking|invoice|account|ref|reference|claim|parcel|"
    r"confirmation|reservation)\b(?: (?:number|no\.?|id|code|is|was))*[ :#]+|(?<![\w&])#)"
    r"(?P<code>(?=[A-Z-]{0,6}[\d-]*\d{4})(?!(?:19|20)\d\d\b(?!-))[A-Z\d][A-Z\d-]{3,30})\b",
    re.IGNORECASE,
)
OURS = re.compile(r"\b(?:us|our|we're|we’re|call|ring|contact|e-?mail|write to)\b[^.!?]*\Z", re.I)
YOURS = re.compile(r"\b(?:you|your|sent)\b[^.!?]*\Z", re.IGNORECASE)
BEFORE = 50  # characters that say whose a contact is

_found: WeakKeyDictionary[Source, "Details"] = WeakKeyDictionary()


def details_of(source: Source) -> "Details":
    if source not in _found:
        has_answers = source.basis == "answers"
        _found[source] = Details(source.questions, source.answers if has_answers else None)
    return _found[source]


class Details:
    """A finder of personal details in one log, which knows the firm's own contacts."""

    def __init__(self, questions: list[str], answers: list[str] | None) -> None:
        self._questions, self._answers = questions, answers

    def is_personal(self, row: int) -> bool:
        """Whether this row's answer, as it was logged, holds any."""
        if self._answers is None:
            return False
        answer = self._answers[row]
        return self.as_served(answer) != answer or self._has_others(answer, row)

    def needs_approval(self, row: int) -> bool:
        """Whether the entry holds any that cannot be stripped, in its answer or its question."""
        if self._answers is None:
            return False
        typed = (key for key, _ in _contacts(self._questions[row]) if not key.startswith("@"))
        return any(key not in self._own for key in typed) or self._has_others(
            self._answers[row], row
        )

    def as_served(self, answer: str) -> str:
        """Without handles, and without a greeting by name."""
        if self._answers is None:
            return answer
        text = LEADING_HANDLES.sub("", answer)
        if (found := GREETING.match(text)) and _is_name(found):
            text = text[found.end() :]
        elif (found := VOCATIVE.match(text)) and _is_name(found):
            text = text[: found.start("cut")] + text[found.end("cut") :]
        if "@" in text:
            rest = HANDLE.sub(lambda each: each[0] * (each[0].lower() in self._own), text)
            text = text if rest == text else re.sub(r" +(?=[ ,.!?])", "", rest).strip()
        return answer if text == answer else (text[:1].upper() + text[1:]) or "Hello."

    def _has_others(self, answer: str, row: int) -> bool:
        typed = {key for key, _ in _contacts(self._questions[row])}
        return any(
            key not in self._own and (key in typed or not _sounds_like_the_firms(key, before))
            for key, before in _contacts(answer)
            if not key.startswith("@")
        )

    @cached_property
    def _own(self) -> set[str]:
        counts: Counter[str] = Counter()
        for question, answer in set(zip(self._questions, self._answers or (), strict=False)):
            if given := {key for key, _ in _contacts(LEADING_HANDLES.sub("", answer))}:
                counts.update(given - {key for key, _ in _contacts(question)})
        return {key for key, count in counts.items() if count >= RECURS}


def _contacts(text: str) -> list[tuple[str, str]]:
    """Each handle, address and number, in one spelling, with the words before it."""
    found: list[tuple[str, int]] = []
    if "@" in text:
        found += [
            (m[0].lower(), m.start()) for each in (HANDLE, EMAIL) for m in each.finditer(text)
        ]
    if re.search(r"\d{2}", text):
        found += [(re.sub(r"\D", "", m[0]), m.start()) for m in PHONE.finditer(text)]
        found += [(f"#{m['code'].upper()}", m.start()) for m in NUMBERED.finditer(text)]
    return [(key, text[max(start - BEFORE, 0) : start]) for key, start in found]


def _sounds_like_the_firms(key: str, before: str) -> bool:
    if key.startswith("#"):
        return False
    is_invited = OURS.search(before) and not YOURS.search(before[-BEFORE // 2 :])
    return bool(is_invited or ROLE.match(key) or TOLL_FREE.match(key))


def _is_name(found: re.Match[str]) -> bool:
    name, parts = found["name"], found.groupdict()
    if name.lower() in NOT_NAMES:
        return False
    if "cut" in parts:
        return name[0].isupper()
    # After "Hello," a sentence may begin, so a name has to end in a mark of its own.
    is_capital = name[0].isupper() or name[0] == "@"
    return bool(parts["end"] and is_capital) if parts["comma"] else bool(is_capital or parts["end"])
