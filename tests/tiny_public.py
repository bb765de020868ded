"""Made-up files in the public sets' layouts, and a mirror that serves them.

`python -m tests.tiny_public FOLDER run app.py` opens the app with these in place of the real sets.
"""

import io
import sys
import threading
import zipfile
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from gaset_io import public
from tests.files import SHOP, csv_file

PLANTS = [f"{colour} {plant}" for colour in ("red", "tall") for plant in ("fern", "ivy", "moss")]
TROUBLES = ("wilt", "rot", "curl", "spot", "droop", "fade", "crack", "scorch", "rust", "wither")
INTENTS = {answer: f"intent_{number}" for number, (_, answer) in enumerate(SHOP)}


def archive(top="MedQuAD-abc", compression=zipfile.ZIP_DEFLATED, remedy="Water"):
    """Sixty answered questions, one unanswered, and one in lower-case tags."""
    members = {
        f"1_Garden_QA/{number}.xml": "<Document><QAPairs>"
        + "".join(
            f"<QAPair><Question>Why does my {plant} {trouble}?</Question>"
            f"<Answer>{remedy} the {plant}\n  &amp; wait.</Answer></QAPair>"
            for trouble in TROUBLES
        )
        + "</QAPairs></Document>"
        for number, plant in enumerate(PLANTS)
    }
    members["2_Shed_QA/1.xml"] = (
        "<doc><pair><question>Which spade?</question><answer>A sharp one.</answer></pair>"
        "<QAPair><Question>Which rake?</Question><Answer></Answer></QAPair></doc>"
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", compression) as packed:
        for name, text in members.items():
            packed.writestr(f"{top}/{name}", text)
    return content.getvalue()


def write(folder):
    """Fill a folder as a mirror, and return the catalogue that goes with it."""
    asked = [(question, INTENTS[answer]) for question, answer in SHOP]
    responses = [(i, f'{a} < LINK | “See more.” | "https://x.test" >') for a, i in INTENTS.items()]
    responses += [(intent, "A second response.") for intent in INTENTS.values()]
    tables = {
        "vira/response_db_en.csv": csv_file(responses, ("user_kp", "system_response"), "utf-8-sig"),
        "vira/train.csv": csv_file(asked[:5], ("sentence", "label")),
        "vira/validation.csv": csv_file([*asked[5:], ("hi", "unknown")], ("sentence", "label")),
        "banking77/test.csv": csv_file([*asked, ("NA", "intent_7")], ("text", "category")),
    }
    for name, content in {
        "MedQuAD.zip": archive(),
        **{n: t.content for n, t in tables.items()},
    }.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)

    def pinned(file):
        path = folder / file.path
        return replace(file, size=path.stat().st_size, sha256=file.digest_of(path))

    return {n: replace(s, files=tuple(map(pinned, s.files))) for n, s in public.SETS.items()}


class _Handler(SimpleHTTPRequestHandler):
    def copyfile(self, source, target):
        self.server.sent.append(self.path)
        content = source.read()
        with suppress(ConnectionError):
            target.write(content[: len(content) // 2] if self.server.cuts_short else content)

    def log_message(self, *_):
        pass


@contextmanager
def serving(folder):
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_Handler, directory=folder)) as server:
        server.url = f"http://127.0.0.1:{server.server_port}"
        server.sent, server.cuts_short = [], False
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()


if __name__ == "__main__":
    from streamlit.web.cli import main

    public.SETS.update(write(Path(sys.argv[1])))
    main(sys.argv[2:])
