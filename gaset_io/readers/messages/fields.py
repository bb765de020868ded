"""What products call the fields of a message. In each list, an earlier name wins."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from gaset_io.readers.cells import names, vocabulary
from gaset_io.readers.cells.names import plain_name, plain_names
from gaset_io.readers.messages.model import ASSISTANT, SYSTEM, TOOL, USER


def _joined(stems: str, endings: str) -> str:
    """Each stem with each ending. A dash stands for no ending."""
    return " ".join(stem + ending for ending in endings.split() for stem in stems.split())


_WHO = "speaker sender author from user actor creator createdby sentby poster participant who"
_SHOWN, _IDS = (
    "name fullname displayname username login nickname userdisplayname",
    "id userid accountid",
)
_REQUESTER = "requester reporter customer contact visitor"

SIDES = {
    USER: """user human customer client visitor prompter usr patient caller question q userinput
        enduser contact lead requester guest consumer kunde cliente usuario utilisateur""",
    ASSISTANT: """assistant gpt bot chatbot model ai agent chatgpt bard bing support operator doctor
        answer a api modeloutput admin staff teammate agentbot virtualagent copilot agente
        asistente""",
    SYSTEM: "system developer",
    TOOL: "tool function ipython observation functioncall functionresponse toolcall toolresult "
    "tooluse action",
}
# Fields that are true for one side, and so false for the other.
FLAGS = {
    USER: _joined("- is", "inbound incoming createdbyuser fromuser fromcustomer")
    + " isuser iscustomer",
    ASSISTANT: _joined("- is", "outbound outgoing fromme fromagent frombot")
    + " isagent isstaff isadmin staff",
}
DIRECTIONS = {USER: "in inbound incoming received", ASSISTANT: "out outbound outgoing sent"}
# Values that mean something only in one product, which is known by a second field.
CODES: dict[tuple[str, str], dict[str, str | None]] = {
    ("messagetype", "inboxid"): {"0": USER, "1": ASSISTANT, "2": None, "3": None},  # Chatwoot
    ("posttype", "postnumber"): {"2": None, "3": None, "4": None},  # Discourse
    ("sendert", "msg"): {"v": USER, "a": ASSISTANT, "s": None},  # tawk.to
    ("kind", "parts"): {"request": USER, "response": ASSISTANT},  # Pydantic AI
    ("type", "address"): {"1": USER, "2": ASSISTANT, "3": None},  # Android's SMS
    ("type", "staffid"): {"M": USER, "R": ASSISTANT, "N": None},  # osTicket
    ("author", "conversationsid"): {"system": ASSISTANT},  # Twilio's default author
}
NAMES = {
    "text": f"""strippedtext plainbody bodytext textbody {vocabulary.MESSAGE_KEYS} msg mes
        textdata messagetext messagebody messagecontent contents commentbody comment raw cooked
        htmlbody bodyhtml messageparts blocks""",
    "role": f"role {_joined(_WHO, 'role type kind -')} type event messagetype",
    "speaker": f"""{_joined(_WHO, _SHOWN)} userprofilerealname uusername syscreatedby
        {_joined(_WHO, f"- email {_IDS}")} role {_joined(_WHO, "role type kind")}""",
    "person": f"{_joined(_WHO, f'{_IDS} email {_SHOWN} -')} botid",
    "recipient": "to toid recipient recipientid receiver",
    "flag": " ".join(FLAGS.values()),
    "bot": f"isbot botid {_joined(_WHO, 'isbot bot')}",
    "direction": "direction messagedirection messagetype type",
    "kind": _joined("- sub part message msg event entry post content comment", "type kind")
    + " event visibility privacy",
    "audience": _joined("visible shown show shared display displayed available", "to for with")
    + " audience visibility privacy access seenby whocansee sichtbarkeit sichtbarfür",
    "id": "postnumber messageid msgid tweetid commentid postid eventid id uuid ts",
    "parent": _joined("parent replyto inreplyto inresponseto", "- id messageid tweetid statusid")
    + " parentuuid parentmessageuuid replytopostnumber referencemessageid threadts rootid",
    "version": "children childrenids parentmessageid parentmessageuuid",
    "time": _joined("created create sent", "at time datetime date -")
    + " timestamp timestampms ts time date datetime originalarrivaltime",
    "leaf": "currentnode currentid currentleafmessageuuid",
    # Of the ticket around the messages: its first post, and who wrote that.
    "opening": """descriptiontext description descriptioncontent bodytext body content message text
        question""",
    "requester": _joined(_REQUESTER, f"- email {_SHOWN} {_IDS}"),
}
THREADS = plain_names("comments conversations conversationparts replies threads posts messages")
WRAPPERS = plain_names(
    "message post data payload fields metadata meta properties source body content"
)
# Words in the value of a "kind" field, for what is no part of the talk.
NOTES = frozenset(plain_names("note notes internal private whisper"))
# Values that mark a note under any key.
SURE_NOTES = frozenset(
    plain_names(_joined("internal private work", "note notes comment message") + " note whisper")
)
NOTICES = NOTES | frozenset(
    plain_names("""activity trace debug typing service event log lineitem join joined leave left pin
        pinned topic purpose update transfer system draft notice status agents""")
)
# Words in the value of an "audience" field. One that includes the asker wins.
INSIDERS = NOTES | frozenset(
    plain_names("staff team agent agents admin admins employees moderators support intern")
)
OUTSIDERS = frozenset(
    plain_names("""customer customers client clients user users requester visitor contact member
        members public external everyone everybody anyone all both unlisted direct kunde alle""")
)
# Values of a "parent" field, as databases and data frames write none.
NO_PARENT = frozenset(("null", "none", "nil", "nan", "na", "n/a", "<na>", "\\n", "-1", "undefined"))
# What may differ between two replies that the asker both saw: words in keys, and values.
HARMLESS_KEYS = frozenset(
    plain_names("""name email url time index position sequence order count tokens size width height
        model reason turn read seen edited pinned starred rating score sentiment lang language
        hint direction segments parttype reactions mentions assignedto""")
)
HARMLESS_VALUES = frozenset(
    plain_names("""text plaintext html markdown message reply chat email public all image file
        attachment card carousel buttons quickreply quickreplies choice sent delivered read""")
)

_RANKS = {
    field: {name: rank for rank, name in reversed(list(enumerate(plain_names(text))))}
    for field, text in NAMES.items()
}
_SIDES, _FLAGS, _DIRECTIONS = (
    {name: side for side, text in table.items() for name in plain_names(text)}
    for table in (SIDES, FLAGS, DIRECTIONS)
)
_LINK = re.compile("replyto(event|comment|post|msg|message)?id$")  # under any outer keys
_CONTAINERS = plain_names(f"{_WHO} metadata meta payload reference replyto userprofile")
_UNDERSTOOD = ("text", "time", "id", "parent", "speaker", "person", "flag", "bot")


class Fields(NamedTuple):
    """Which of a record's keys hold each field."""

    keys: dict[str, tuple[str, ...]]
    flags: tuple[tuple[str, str], ...]  # a key, and the side for which it is true
    codes: tuple[tuple[str, dict[str, Any]], ...]
    containers: tuple[str, ...]  # keys whose objects may hold more fields
    others: tuple[str, ...]  # keys that do not say what was said, when, or by whom

    def filled(self, record: dict[str, Any], field: str) -> Any:
        for key in self.keys[field]:
            if (value := record[key]) not in (None, "", []):
                return value
        return None

    def naming(self, **chosen: Iterable[str]) -> "Fields":
        return self._replace(keys=self.keys | {field: tuple(k) for field, k in chosen.items()})


@lru_cache(maxsize=1024)
def fields_of(keys: tuple[str, ...], wrapper: str = "") -> Fields:
    """Nested keys are joined by dots. `wrapper` is one more that may stand before them."""
    plain: dict[str, str] = {}
    for key in keys:
        *outer, last = map(plain_name, key.removeprefix(wrapper).split("."))
        while outer and outer[0] in WRAPPERS and "".join((*outer, last)) not in _RANKS["id"]:
            del outer[0]
        plain[key] = "".join((*outer, last))
    found = {
        field: tuple(sorted((k for k in keys if plain[k] in ranks), key=lambda k: ranks[plain[k]]))
        for field, ranks in _RANKS.items()
    }
    found["parent"] += tuple(key for key in keys if _LINK.search(plain[key]))
    if "role" in keys:  # as a model's messages have, whose siblings are regenerations
        found["version"] += tuple(key for key in found["parent"] if "parent" in plain[key])
    own = [key for key in keys if plain[key] == plain_name(key.rpartition(".")[2])]
    found["hiding"] = tuple(key for key in own if names.hides_when(key) is not None)
    codes = {
        key: meanings
        for (name, beside), meanings in CODES.items()
        for key in keys
        if plain[key] == name and beside in plain.values()
    }
    found["role"] = tuple(key for key in found["role"] if key not in codes)
    return Fields(
        found,
        tuple((key, _FLAGS[plain[key]]) for key in found["flag"]),
        tuple(codes.items()),
        tuple(key for key in keys if plain[key] in _CONTAINERS),
        tuple(key for key in keys if not any(key in found[field] for field in _UNDERSTOOD)),
    )


@lru_cache(maxsize=1024)
def side_of(role: str) -> str:
    """Empty if the word is no role. "Visitor 12", "CUSTOM_BOT" and "AIMessageChunk" are roles."""
    word = plain_name(role[:30]).removesuffix("chunk").removesuffix("message")
    if names.words_of(role[:30])[-1:] == ("bot",):
        return ASSISTANT
    return _SIDES.get(word.rstrip("0123456789") if len(word) > 4 else word, "")


def marks_a_note(value: object) -> bool:
    return isinstance(value, str) and 3 < len(value) < 20 and plain_name(value) in SURE_NOTES


def is_for_insiders(audience: str) -> bool | None:
    """None: its words do not say who may see a message."""
    words = set(names.words_of(audience[:80]))
    if words & OUTSIDERS:  # but not "all agents" or "team members"
        is_vague = words & OUTSIDERS <= {"all", "member", "members", "users"}
        return is_vague and bool(words & INSIDERS)
    return True if words & INSIDERS else None


def direction_of(value: str) -> str:
    return _DIRECTIONS.get(next(iter(names.words_of(value[:30])), ""), "")
