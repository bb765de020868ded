"""The official OpenAI client, with a short time-out and errors that never show the key."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any
from urllib.parse import urlsplit

from gaset_io.errors import InputError, quoted

if TYPE_CHECKING:
    import openai

KEY_VARIABLE = "OPENAI_API_KEY"
OFFICIAL_SERVER = "https://api.openai.com/v1"
TIMEOUT_SECONDS = 60.0
RETRIES = 2
QUOTA_SPENT = "insufficient_quota"
SHORTEST_SECRET = 8  # a stand-in key such as "x" is part of ordinary words


def environment_key() -> str | None:
    return os.environ.get(KEY_VARIABLE, "").strip() or None


def server() -> str:
    """Where requests go, less any password or query, so that it can be shown and stored."""
    try:
        address = urlsplit(_base_url())
        is_valid = address.scheme in ("http", "https") and address.hostname and address.port != 0
    except ValueError:
        is_valid = False
    if not is_valid:
        raise InputError(
            "OPENAI_BASE_URL is not a web address. Set it to one such as "
            "http://localhost:11434/v1, or unset it to use OpenAI."
        )
    return f"{address.scheme}://{address.netloc.rpartition('@')[2]}{address.path.rstrip('/')}"


def server_name() -> str:
    """What to call the server in a sentence."""
    return "OpenAI" if server() == OFFICIAL_SERVER else quoted(server())


def check_key(key: str | None) -> str:
    if not key:
        raise InputError(f"{server_name()} needs an API key. Enter one, or set {KEY_VARIABLE}.")
    if not (key.isascii() and key.isprintable()) or key != key.strip():
        raise InputError("The API key has a character that no key has. Copy it again.")
    return key


def make_client(
    key: str | None, *, timeout: float | None = None, retries: int = RETRIES
) -> "openai.OpenAI":
    """Use it in a `with` block, inside `explained_errors`. It never falls back on another key."""
    import openai  # slow to import, and most runs do without it

    server()
    return openai.OpenAI(
        api_key=check_key(key),
        base_url=_base_url(),
        timeout=TIMEOUT_SECONDS if timeout is None else timeout,
        max_retries=retries,
        http_client=openai.DefaultHttpxClient(event_hooks={"response": [_stop_at_spent_quota]}),
    )


@contextmanager
def explained_errors(key: str | None) -> Iterator[None]:
    """Turn the client's errors into an InputError. The original may hold the key, so it goes."""
    import openai

    try:
        yield
    except openai.OpenAIError as error:
        raise InputError(_explain(error, key)) from None
    except InputError:
        raise
    except (ValueError, TypeError, AttributeError):  # the client does not check a reply's shape
        raise InputError(
            f"The reply from {server_name()} was not in OpenAI’s format. Check OPENAI_BASE_URL; "
            "it usually ends in /v1."
        ) from None


def without_key(text: str, key: str | None) -> str:
    """Also hides the starred-out form in which OpenAI echoes a key."""
    if key:
        whole_word = rf"(?<!\w){re.escape(key)}(?!\w)"
        text = re.sub(re.escape(key) if len(key) >= SHORTEST_SECRET else whole_word, "[key]", text)
    return re.sub(r"\bsk-[\w*-]+", "[key]", text)


def _base_url() -> str:
    return os.environ.get("OPENAI_BASE_URL", "").strip() or OFFICIAL_SERVER


def _stop_at_spent_quota(response: Any) -> None:
    """The client retries every 429, but waiting does not refill a quota."""
    if response.status_code == 429 and QUOTA_SPENT.encode() in response.read():
        response.headers["x-should-retry"] = "false"


def _explain(error: Exception, key: str | None) -> str:
    import openai

    name = server_name()
    if isinstance(error, openai.APITimeoutError):
        return f"{name} did not reply in time. Try again."
    if isinstance(error, openai.APIConnectionError):
        return f"{name} could not be reached. Check the connection and OPENAI_BASE_URL."
    if not isinstance(error, openai.APIStatusError):
        return f"The request to {name} failed: {quoted(without_key(str(error), key))}. Try again."

    status, body = error.status_code, error.body
    if status == 401:
        return f"{name} refused the API key (401). Check the key, or make a new one."
    if status == 429 and QUOTA_SPENT in (error.code, error.type):
        return f"The key’s quota at {name} is used up (429). Add credit, or use another key."
    if status == 429:
        return f"{name} is limiting the rate of requests (429). Wait a minute and try again."
    message = body.get("message", body) if isinstance(body, dict) else body
    said = f": {quoted(without_key(str(message), key))}" if message else ""
    if status >= 500:
        return f"{name} had a server error ({status}){said}. Try again later."
    return f"{name} refused the request ({status}){said}. Check the model and OPENAI_BASE_URL."
