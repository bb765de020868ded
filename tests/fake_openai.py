"""A loopback server that speaks OpenAI's embeddings and chat completions, and can be scripted.

    with serving(monkeypatch) as server:  # sets OPENAI_BASE_URL and OPENAI_API_KEY
        server.script = [OK, RATE_LIMIT, Reply(text="Half an ans", finish_reason="length")]

Each request takes the next reply of the script, and then `server.default`. For a process of its
own, such as the app, pass it `server.environment`. `server.refuses` may be a function from a
request's body to the reply that refuses it, or to None.
"""

import base64
import hashlib
import json
import threading
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from email.message import Message
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np

KEY = "sk-test-0123456789abcdefSECRET"
WIDTH = 24
MAX_INPUTS, MAX_INPUT_TOKENS, MAX_REQUEST_TOKENS = 2048, 8192, 300_000


@dataclass(frozen=True)
class Reply:
    status: int = 200
    code: str | None = None  # of an error
    message: str = ""  # of an error; {key} becomes the key that was sent
    delay: float = 0  # seconds
    raw: str | None = None  # the whole body, as it is
    backwards: bool = False  # embeddings: list them last first
    width: int = WIDTH
    omits_index_0: bool = False
    text: str | list | None = None  # chat: by default, an answer that quotes the last message
    finish_reason: str = "stop"


OK = Reply()
BAD_KEY = Reply(401, "invalid_api_key", "Incorrect API key provided: {key}.")
RATE_LIMIT = Reply(429, "rate_limit_exceeded", "Too many requests.")
NO_QUOTA = Reply(429, "insufficient_quota", "No credit left.")
SERVER_ERROR = Reply(500, "server_error", "Something broke while handling {key}.")


@dataclass(frozen=True)
class Request:
    path: str
    key: str
    body: dict
    headers: Message


def vector_of(text, width=WIDTH):
    """Fixed by the text's words, so that texts which share words are near."""
    seeds = [hashlib.sha256(word.encode()).digest() for word in text.lower().split() or [""]]
    vector = sum(np.random.default_rng(list(seed)).normal(size=width) for seed in set(seeds))
    return (vector / np.linalg.norm(vector)).astype("<f4")


class FakeOpenAI(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/v1"
        self.environment = {"OPENAI_BASE_URL": self.url, "OPENAI_API_KEY": KEY}
        self.script, self.default, self.requests = [], OK, []
        self.refuses = lambda body: None
        self.closing = threading.Event()

    @property
    def batches(self):
        """The inputs of each request for embeddings, whether it succeeded or not."""
        return [request.body["input"] for request in self.requests if "input" in request.body]

    @property
    def chats(self):
        return [request.body for request in self.requests if "messages" in request.body]


@contextmanager
def serving(monkeypatch=None):
    with FakeOpenAI() as server:
        for name, value in server.environment.items() if monkeypatch else ():
            monkeypatch.setenv(name, value)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()


class _Handler(BaseHTTPRequestHandler):
    def do_POST(self):
        server = self.server
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        key = self.headers.get("Authorization", "").removeprefix("Bearer ")
        server.requests.append(Request(self.path, key, body, self.headers))
        reply = server.script.pop(0) if server.script else server.default
        server.closing.wait(reply.delay)
        reply = server.refuses(body) or reply
        if problem := _broken_rule(self.path.partition("?")[0], body):
            reply = Reply(400, "invalid_request_error", problem)

        if reply.status != 200:
            message = reply.message.replace("{key}", key)
            answer = {"error": {"message": message, "type": reply.code, "code": reply.code}}
        else:
            answer = (_embeddings if "input" in body else _completion)(body, reply)
        content = (json.dumps(answer) if reply.raw is None else reply.raw).encode()
        with suppress(ConnectionError):  # the client may have given up
            self.send_response(reply.status)
            self.send_header("Content-Type", "application/json")
            self.send_header("Content-Length", str(len(content)))
            self.send_header("Retry-After-Ms", "1")  # so that tests do not wait for a retry
            self.end_headers()
            self.wfile.write(content)

    def log_message(self, *_):
        pass


def _broken_rule(path, body):
    """OpenAI's own refusals. Tokens are counted at their worst: one a byte."""
    if path == "/v1/embeddings":
        tokens = [len(text.encode()) for text in body["input"]]
        if not 0 < len(tokens) <= MAX_INPUTS or sum(tokens) > MAX_REQUEST_TOKENS:
            return "The request is too large."
        if min(tokens) == 0 or max(tokens) > MAX_INPUT_TOKENS:
            return "An input is empty or too long."
    elif path != "/v1/chat/completions":
        return "No such path."
    elif body["model"].startswith("gpt-5") and {"max_tokens", "temperature"} & set(body):
        return "This model takes neither max_tokens nor temperature."
    return None


def _embeddings(body, reply):
    def packed(vector):
        as_base64 = body.get("encoding_format") == "base64"
        return base64.b64encode(vector.tobytes()).decode() if as_base64 else vector.tolist()

    data = [
        {"object": "embedding", "index": index, "embedding": packed(vector_of(text, reply.width))}
        for index, text in enumerate(body["input"])
    ]
    if reply.omits_index_0:
        del data[0]["index"]
    return {"object": "list", "model": body["model"], "data": data[:: -1 if reply.backwards else 1]}


def _completion(body, reply):
    text = f"An answer to: {body['messages'][-1]['content']}" if reply.text is None else reply.text
    message = {"role": "assistant", "content": text}
    return {
        "id": "chatcmpl-1",
        "object": "chat.completion",
        "created": 0,
        "model": body["model"],
        "choices": [{"index": 0, "message": message, "finish_reason": reply.finish_reason}],
        "usage": {"prompt_tokens": 30, "completion_tokens": 12, "total_tokens": 42},
    }
