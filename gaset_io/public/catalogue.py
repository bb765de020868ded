"""The public sets: where each file is, at a pinned commit, and who made it."""

from collections.abc import Callable
from dataclasses import dataclass

from gaset_io.public import parsers
from gaset_io.public.download import RemoteFile, members_digest

_RAW = "https://raw.githubusercontent.com"
_MEDQUAD_COMMIT = "577bd37b96c02d1833b2c9eed2de9f96964e96cb"
_VIRA_INTENTS = f"{_RAW}/IBM/vira-intent-classification/6b369069d05cbf640d3fdd4e350895b61da64e7b"
_VIRA_DIALOG = f"{_RAW}/IBM/vira-dialog-system/69f21cf103bd27844ccf2c90f7b10a46a5fc49eb"
_POLYAI = f"{_RAW}/PolyAI-LDN/task-specific-datasets/57ec275d8078af65b7731c2a98be812d844a6d6b"


@dataclass(frozen=True)
class PublicSet:
    title: str
    makers: str
    home: str
    licence: str
    licence_url: str
    files: tuple[RemoteFile, ...]
    parse: Callable[..., list[parsers.Row]]  # takes the path of each file
    remarks: tuple[str, ...]  # what it is, and what was changed

    @property
    def credit(self) -> str:
        return f"{self.title} is by {self.makers} ({self.home}), under {self.licence}."


_CC_BY = ("CC BY 4.0", "https://creativecommons.org/licenses/by/4.0/")

SETS = {
    "medquad": PublicSet(
        "MedQuAD",
        "Ben Abacha and Demner-Fushman, 2019",
        "https://github.com/abachaa/MedQuAD",
        *_CC_BY,
        files=(
            RemoteFile(
                "MedQuAD.zip",
                f"https://github.com/abachaa/MedQuAD/archive/{_MEDQUAD_COMMIT}.zip",
                16_947_492,
                "c3e2b07fc4a63c264b2ab0be7d9db4e64835284d501dc8286e6aa43fc3ebce12",
                members_digest,
            ),
        ),
        parse=parsers.medquad,
        remarks=(
            "MedQuAD is the paper’s public data. The paper starts it with 32 topic FAQs that a "
            "language model wrote. GASet starts it with real entries, by default 32 from k-means.",
        ),
    ),
    "vira": PublicSet(
        "VIRA",
        "IBM Research and Johns Hopkins",
        "https://github.com/IBM/vira-dialog-system",
        "Apache-2.0",
        "https://www.apache.org/licenses/LICENSE-2.0",
        files=(
            RemoteFile(
                "vira/response_db_en.csv",
                f"{_VIRA_DIALOG}/resources/response_db/response_db_en.csv",
                268_908,
                "beff7c5a049c6f0cc6dd7ec658c140150864cdbc1468ca7765aa21f6f1f487db",
            ),
            RemoteFile(
                "vira/train.csv",
                f"{_VIRA_INTENTS}/intent_dataset/train.csv",
                821_564,
                "012ace25d08e4c826a37d73a33c2dd6cd3fc58a5c12e25740593fd9d64efab6e",
            ),
            RemoteFile(
                "vira/validation.csv",
                f"{_VIRA_INTENTS}/intent_dataset/validation.csv",
                347_311,
                "5afba6d92a974393e97ca18b620d0a7ddec0049c2fc08ec2fba95079f25a14b5",
            ),
        ),
        parse=parsers.vira,
        remarks=(
            "VIRA is a COVID-19 vaccine chatbot. Each question gets the first response to its "
            "intent, without links. The advice may be out of date.",
        ),
    ),
    "banking77": PublicSet(
        "Banking77",
        "Casanueva et al., PolyAI, 2020",
        "https://github.com/PolyAI-LDN/task-specific-datasets",
        *_CC_BY,
        files=(
            RemoteFile(
                "banking77/test.csv",
                f"{_POLYAI}/banking_data/test.csv",
                239_961,
                "d12d6e3bc4c3103966ae786dc435913c0c563dfa328f5a3646d0e62cfeeb474d",
            ),
        ),
        parse=parsers.banking77,
        remarks=(
            "This is Banking77’s test split. It has no answers, so the name of each question’s "
            "intent stands in for one.",
        ),
    ),
}
