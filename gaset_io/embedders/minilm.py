"""all-MiniLM-L6-v2 on ONNX Runtime: local, mean-pooled, downloaded on first use."""

import logging
import os
from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np

from gaset_core.geometry import unit
from gaset_io.embedders.base import Embedder, EmbedderUnavailable, Encoded
from gaset_io.errors import InputError, quoted

REPOSITORY = "Xenova/all-MiniLM-L6-v2"
MAX_TOKENS = 256
NAME = f"{REPOSITORY}, first {MAX_TOKENS} tokens"
CHARACTERS_A_TOKEN = 4


class MiniLM(Embedder):
    kind = "minilm"
    label = "MiniLM (local)"
    summary = "MiniLM runs where GASet does, after a 90 MB download."
    fallback = "hashing"
    suggestion = "Use the local model instead"
    name = NAME
    reads = f"the first {MAX_TOKENS} tokens"
    opening = "Loading the embedding model. The first time, this downloads 90 MB."

    def effort(self, text: str) -> int:
        return min(len(text), CHARACTERS_A_TOKEN * MAX_TOKENS) + 1

    def encode(self, texts: Sequence[str]) -> Encoded:
        try:
            return encode(texts)
        except InputError as error:
            raise EmbedderUnavailable(str(error)) from error


def encode(texts: Sequence[str]) -> Encoded:
    """Unit vectors, (n, 384), and which texts were too long to be read whole."""
    tokenizer, session = load()
    encoded = [list(tokenizer.encode(text).ids) for text in texts]
    lengths = np.array([len(ids) for ids in encoded])
    tokens = np.zeros((len(texts), min(lengths.max(), MAX_TOKENS)), dtype=np.int64)
    for row, ids in zip(tokens, encoded, strict=True):
        row[: len(ids)] = [*ids[:-1][: MAX_TOKENS - 1], ids[-1]]  # keep the closing [SEP]
    mask = (np.arange(tokens.shape[1]) < lengths[:, None]).astype(np.int64)
    inputs = {"input_ids": tokens, "attention_mask": mask, "token_type_ids": np.zeros_like(mask)}
    states = session.run(None, inputs)[0]
    return unit((states * mask[..., None]).sum(axis=1)).astype(np.float32), lengths > MAX_TOKENS


@cache
def load() -> tuple[Any, Any]:
    """The tokenizer and the model. Imported here, since the sample runs without them."""
    for switch in ("ORT_DISABLE_TELEMETRY", "HF_HUB_DISABLE_TELEMETRY"):
        os.environ.setdefault(switch, "1")  # both report by default, and read this at import
    import onnxruntime
    import tokenizers

    try:
        tokenizer = tokenizers.Tokenizer.from_file(_fetch("tokenizer.json"))
        session = onnxruntime.InferenceSession(_fetch("onnx/model.onnx"))
    except Exception as error:  # these three libraries' errors share no narrower base
        raise InputError(
            f"The embedding model could not be downloaded or opened: {quoted(error)}. Check the "
            "connection to Hugging Face and try again, or add an NPZ file of ready embeddings."
        ) from error
    tokenizer.padding = None
    tokenizer.truncation = tokenizers.Truncation(MAX_TOKENS + 1)  # one over, to notice a cut
    return tokenizer.compile(), session


def _fetch(file_name: str) -> str:
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    logging.getLogger("huggingface_hub").setLevel(logging.ERROR)  # we report failures ourselves
    cached = try_to_load_from_cache(REPOSITORY, file_name)
    return cached if isinstance(cached, str) else hf_hub_download(REPOSITORY, file_name)
