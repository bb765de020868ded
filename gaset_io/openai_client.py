"""The official OpenAI client, with a short time-out and errors that never show the key."""

import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from email.utils import parsedate_to_datetime
from typing import TYPE_CHECKING, Any
from urllib.parse import parse_qsl, urlsplit

from gaset_io.connections import certificate_fault
from gaset_io.errors import InputError, quoted

if TYPE_CHECKING:
    import openai

KEY_VARIABLE = "OPENAI_API_KEY"
OFFICIAL_SERVER = "https://api.openai.com/v1"
TIMEOUT_SECONDS = 60.0
RETRIES = 2
LONGEST_WAIT_SECONDS = 120
QUOTA_SPENT = "insufficient_quota"
REFUSED = (400, 413, 422)  # the statuses of a request that was not carried out, as it was put
OVER_THE_LIMIT = re.compile("too large|must be reduced", re.IGNORECASE)  # in a 429
HOSTS_HEADERS = ("OpenAI-Organization", "OpenAI-Project")  # the client reads the environment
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


def is_official() -> bool:
    return server() == OFFICIAL_SERVER


def server_name() -> str:
    """What to call the server in a sentence."""
    return "OpenAI" if is_official() else quoted(server())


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
    address = urlsplit(_base_url())
    hooks: dict[str, list[Any]] = {
        "request": [] if key == environment_key() else [_drop_the_hosts_headers],
        "response": [_retry_only_if_waiting_helps],
    }
    return openai.OpenAI(
        api_key=check_key(key),
        base_url=address._replace(query="", fragment="").geturl(),  # the client appends the path
        default_query=dict(parse_qsl(address.query, keep_blank_values=True)),
        timeout=TIMEOUT_SECONDS if timeout is None else timeout,
        max_retries=retries,
        http_client=openai.DefaultHttpxClient(event_hooks=hooks),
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


def may_be_too_large(error: "openai.APIStatusError") -> bool:
    """Whether a smaller request might pass. Servers word their limits in too many ways to list."""
    said = str(error)
    if error.status_code == 429 and QUOTA_SPENT not in said:
        return "token" in said.lower() or bool(OVER_THE_LIMIT.search(said))
    return error.status_code in REFUSED


def seconds_to_wait(error: "openai.APIStatusError") -> float | None:
    """What a 429's Retry-After asks for. None if there is none, or waiting would not help."""
    headers, said = error.response.headers, str(error)
    if error.status_code != 429 or QUOTA_SPENT in said or OVER_THE_LIMIT.search(said):
        return None
    text = headers.get("retry-after", "")
    try:
        if "retry-after-ms" in headers:
            seconds = float(headers["retry-after-ms"]) / 1000
        elif "GMT" in text:
            seconds = parsedate_to_datetime(text).timestamp() - time.time()
        else:
            seconds = float(text)
    except ValueError:
        return None
    return max(seconds, 0) if seconds <= LONGEST_WAIT_SECONDS else None


def without_key(text: str, key: str | None) -> str:
    """Also hides the starred-out form in which OpenAI echoes a key."""
    if key:
        whole_word = rf"(?<!\w){re.escape(key)}(?!\w)"
        text = re.sub(re.escape(key) if len(key) >= SHORTEST_SECRET else whole_word, "[key]", text)
    return re.sub(r"\bsk-[\w*-]+", "[key]", text)


def _base_url() -> str:
    return os.environ.get("OPENAI_BASE_URL", "").strip() or OFFICIAL_SERVER


def _drop_the_hosts_headers(request: Any) -> None:
    """They belong to the host's key, and a visitor's own would be refused with them."""
    for header in HOSTS_HEADERS:
        request.headers.pop(header, None)


def _retry_only_if_waiting_helps(response: Any) -> None:
    """The client retries every 429, but waiting neither refills a quota nor shrinks a request."""
    if response.status_code == 429:
        said = response.read().decode(errors="replace")
        if QUOTA_SPENT in said or OVER_THE_LIMIT.search(said):
            response.headers["x-should-retry"] = "false"


def _explain(error: Exception, key: str | None) -> str:
    import openai

    name = server_name()
    if isinstance(error, openai.APITimeoutError):
        return f"{name} did not reply in time. Try again."
    if fault := certificate_fault(error):
        return f"{name} answered, but {fault}."
    if isinstance(error, openai.APIConnectionError):
        return f"{name} could not be reached. Check the connection and OPENAI_BASE_URL."
    if not isinstance(error, openai.APIStatusError):
        return f"The request to {name} failed: {quoted(without_key(str(error), key))}. Try again."

    status, body = error.status_code, error.body
    if status == 401:
        return f"{name} refused the API key (401). Check the key, or make a new one."
    if status == 429 and QUOTA_SPENT in (error.code, error.type):
        return f"The key’s quota at {name} is used up (429). Add credit, or use another key."
    if status == 429 and not OVER_THE_LIMIT.search(str(error)):
        return f"{name} is limiting the rate of requests (429). Wait a minute and try again."
    message = body.get("message", body) if isinstance(body, dict) else body
    said = f": {quoted(without_key(str(message), key))}" if message else ""
    if status >= 500:
        return f"{name} had a server error ({status}){said}. Try again later."
    return f"{name} refused the request ({status}){said}. Check the model and OPENAI_BASE_URL."
