"""OpenAI's embeddings, or those of a compatible server."""

import os
from collections.abc import Iterator, Sequence

import numpy as np

from gaset_core.geometry import Floats, unit
from gaset_io import openai_client
from gaset_io.embedders.base import Embedder, EmbedderUnavailable, Encoded
from gaset_io.embedders.consent import Consent, ConsentNeeded, Sending, refuse
from gaset_io.errors import InputError, quoted

MODEL = "text-embedding-3-small"
# OpenAI's limits are in tokens: 8,192 an input and 300,000 a request. A token is at least one
# byte, so counting bytes keeps to both in any language, with no tokenizer to download.
MAX_INPUT_BYTES = 8000
MAX_REQUEST_BYTES = 280_000


class KeyNeeded(EmbedderUnavailable):
    """There is text to send, and no key."""


class OpenAIEmbedder(Embedder):
    kind = "openai"
    label = "OpenAI (sends text)"
    summary = "OpenAI’s model is the paper’s: it needs a key, and your text is sent once you agree."
    is_remote = True
    reads = f"the first {MAX_INPUT_BYTES:,} bytes"
    opening = "Sending the texts"
    batch_size = 512  # 2,048 are allowed, but a smaller batch loses less when it fails

    def __init__(self, key: str | None, consent: Consent = refuse) -> None:
        self._key, self._consent = key, consent
        self.model = os.environ.get("GASET_EMBEDDING_MODEL", "").strip() or MODEL
        self.server = openai_client.server_name()
        self.name = f"{self.model} at {openai_client.server()}, first {MAX_INPUT_BYTES:,} bytes"

    def approve(self, texts: Sequence[str]) -> None:
        try:
            openai_client.check_key(self._key)
        except InputError as error:
            raise KeyNeeded(str(error)) from None
        sent = [_as_sent(text) for text in texts]
        sending = Sending(
            frozenset(texts),
            characters=sum(map(len, sent)),
            size=sum(len(text.encode()) for text in sent),
            server=self.server,
            model=MODEL if self.model == MODEL else quoted(self.model),
        )
        if not self._consent(sending):
            raise ConsentNeeded(sending)

    def effort(self, text: str) -> int:
        return len(_as_sent(text).encode())

    def encode(self, texts: Sequence[str]) -> Encoded:
        vectors, cut = zip(*self.encode_in_batches(texts), strict=True)
        return np.concatenate(vectors), np.concatenate(cut)

    def encode_in_batches(self, texts: Sequence[str]) -> Iterator[Encoded]:
        """A batch that the server refuses is halved until it passes, and so are those after it."""
        start = 0
        while start < len(texts):
            batch = texts[start : start + self.batch_size]
            sizes = np.cumsum([self.effort(text) for text in batch])
            batch = batch[: int((sizes <= MAX_REQUEST_BYTES).sum())]
            vectors = self._request(batch)
            if vectors is None:
                self.batch_size = (len(batch) + 1) // 2
                continue
            cut = [len(text.encode()) > MAX_INPUT_BYTES for text in batch]
            yield unit(vectors).astype(np.float32), np.array(cut)
            start += len(batch)

    def _request(self, texts: Sequence[str]) -> Floats | None:
        """None, if fewer texts might be accepted."""
        import openai

        try:
            with (
                openai_client.explained_errors(self._key),
                openai_client.make_client(self._key) as client,
            ):
                try:
                    sent = [*map(_as_sent, texts)]
                    items = client.embeddings.create(model=self.model, input=sent).data
                except openai.APIStatusError as error:
                    if len(texts) > 1 and openai_client.may_be_too_large(error):
                        return None
                    raise
                indices = [int(item.index or 0) for item in items]  # protocol buffers leave out a 0
                vectors = np.array([item.embedding for item in items], dtype=np.float64)
        except InputError as error:
            raise EmbedderUnavailable(
                f"{error} What is already embedded is cached, and will not be sent again."
            ) from None
        if sorted(indices) != list(range(len(texts))) or not (
            vectors.ndim == 2 and np.isfinite(vectors).all() and vectors.any(axis=1).all()
        ):
            raise EmbedderUnavailable(
                f"{self.server} did not return one usable vector for each text. "
                "Try again, or check that the model is an embedding model."
            )
        return vectors[np.argsort(indices)]


def _as_sent(text: str) -> str:
    """Cut between characters. An empty input would fail its whole batch."""
    return text.encode()[:MAX_INPUT_BYTES].decode(errors="ignore") or " "
