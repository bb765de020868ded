"""Ready embeddings in NumPy's NPZ. Nothing is ever unpickled."""

import io
import lzma
import math
import tokenize
import zipfile
import zlib

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.dataset import Vectors
from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits
from gaset_io.readers.table import COLUMNS_LISTED, plain_name

ENDINGS = ("embedding", "embeddings", "vector", "vectors", "s", "")
# What zipfile and NumPy raise between them for a damaged archive.
DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    tokenize.TokenError,
    EOFError,
    OSError,
    RuntimeError,
    SyntaxError,
    ValueError,
)


def read_npz(content: bytes, file_name: str) -> Vectors:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            limits.UNPACKED_BYTES.check(sum(m.file_size for m in archive.infolist()), file_name)
            questions = _read_array(archive, "question", file_name)
            answers = _read_array(archive, "answer", file_name)
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(
            f"{quoted(file_name)} is damaged or is not an NPZ file: {quoted(error)}. "
            "Save it again with numpy.savez."
        ) from error
    if len(questions) != len(answers):
        raise InputError(
            f"{quoted(file_name)} has {len(questions):,} question vectors but {len(answers):,} "
            "answer vectors. Save one of each for every row."
        )
    return Vectors(questions, answers)


def _read_array(archive: zipfile.ZipFile, role: str, file_name: str) -> Floats:
    members = {plain_name(name.removesuffix(".npy")): name for name in archive.namelist()}
    member = next((members[role + end] for end in ENDINGS if role + end in members), None)
    if member is None:
        names = archive.namelist()[:COLUMNS_LISTED]
        held = ", ".join(quoted(name.removesuffix(".npy")) for name in names) or "nothing"
        raise InputError(
            f"{quoted(file_name)} has no array “{role}_embedding”; it holds {held}. "
            "Save it with the arrays “question_embedding” and “answer_embedding”."
        )

    with archive.open(member) as file:
        # The header is checked first, since NumPy allocates whatever size it declares.
        if np.lib.format.read_magic(file) == (1, 0):
            shape, _, dtype = np.lib.format.read_array_header_1_0(file)
        else:
            shape, _, dtype = np.lib.format.read_array_header_2_0(file)
        if dtype.kind not in "fiu" or len(shape) != 2 or shape[1] == 0:
            raise InputError(
                f"In {quoted(file_name)}, {quoted(member.removesuffix('.npy'))} has the shape "
                f"{shape} and the type {quoted(dtype)}. Save it as a 2-D array of numbers, with "
                "one vector a row, all of one length."
            )
        limits.ROWS.check(shape[0], file_name)
        limits.DIMENSIONS.check(shape[1], file_name)
        limits.UNPACKED_BYTES.check(math.prod(shape) * dtype.itemsize, file_name)
        file.seek(0)
        return np.lib.format.read_array(file, allow_pickle=False)
