"""A user's file: what kind it is, and what is inside it if it is packed."""

import bz2
import gzip
import io
import lzma
import re
import tarfile
import zipfile
import zlib
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from gaset_io.errors import InputError, quoted
from gaset_io.readers import limits

# What the unpackers raise between them for a damaged file.
DAMAGE = (
    zipfile.BadZipFile,
    tarfile.TarError,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)
MOST_MEMBERS = limits.Limit(1000, "1,000 files in an archive", "Pack only the data.")
CHUNK, KEPT_UNCHECKED = 2**24, 2**27  # bytes


class Format(NamedTuple):
    suffixes: str
    starts: tuple[bytes, ...] = ()
    name: str = ""  # in the list of what is read
    refusal: str = ""  # what it is and how to export it, if it is not read
    is_passed_over: bool = False  # inside an archive, where it is seldom the data


FORMATS = {
    "table": Format(".csv .tsv", name="CSV, TSV"),
    "text": Format("", name="plain text"),
    # An ".xls" with no signature is text.
    "workbook": Format(".xlsx .xlsm .xlsb .ods", (b"\xd0\xcf\x11\xe0",), "Excel"),
    "json": Format(".json .jsonl .ndjson", name="JSON, JSON Lines"),
    "parquet": Format(".parquet .pq .arrow .feather", (b"PAR1", b"ARROW1"), "Parquet"),
    "numpy": Format(".npz .npy", (b"\x93NUMPY",), "NPZ, NPY"),
    "word": Format(".docx", name="Word", is_passed_over=True),
    "page": Format(".html .htm .xhtml", name="HTML", is_passed_over=True),
    "yaml": Format(".yml .yaml"),
    "qna": Format(".qna"),
    "zip": Format(".zip", is_passed_over=True),
    "tar": Format(""),
    "gzip": Format("", (b"\x1f\x8b",)),
    "bzip2": Format(".bz2", (b"BZh91AY",)),
    "xz": Format("", (b"\xfd7zXZ",)),
    "sqlite": Format(
        ".sqlite .sqlite3",
        (b"SQLite format 3\0",),
        refusal="an SQLite database, which GASet does not open. Export its table with: sqlite3 "
        '-header -csv FILE "SELECT * FROM TABLE" > faq.csv. If it is Chroma’s, run this in '
        "Python: data = chromadb.PersistentClient(FOLDER).get_collection(NAME).get(include="
        '["documents", "metadatas", "embeddings"]); json.dump(data, open("faq.json", "w"), '
        "default=lambda array: array.tolist())",
    ),
    "faiss": Format(
        ".faiss",
        (b"IxFI", b"IxF2", b"IxFl", b"IxMp", b"IxM2", b"IxPq", b"IxPT", b"IxSQ", b"IwFl", b"IHNf"),
        refusal="a FAISS index, which GASet does not open. Give its vectors as an NPY file, with "
        "the text in the same order. In Python: index = faiss.read_index(FILE); "
        'numpy.save("vectors.npy", index.reconstruct_n(0, index.ntotal))',
    ),
    "pickle": Format(".pkl .pickle .pt .pth .joblib", is_passed_over=True),
    "other": Format(
        ".pdf .doc .rtf .odt .pptx .numbers .xml .png .jpg .webp .opus .mp3 .mp4 .vcf .jpeg .gif "
        ".svg .h5 .hdf5 .db .7z .rar .zst .py .ipynb .safetensors .exe",
        is_passed_over=True,
    ),
}
KINDS_READ = " or ".join(", ".join(f.name for f in FORMATS.values() if f.name).rsplit(", ", 1))
_BY_SUFFIX = {suffix: kind for kind, each in FORMATS.items() for suffix in each.suffixes.split()}
_NOT_DATA = re.compile(r"(^|/)(\.[^/.]|__MACOSX|readme|licen[cs]e|changelog|~\$)", re.IGNORECASE)


@dataclass(frozen=True)
class File:
    name: str
    content: bytes = field(repr=False)

    @classmethod
    def open(cls, path: Path) -> "File":
        try:
            limits.FILE_BYTES.check(path.stat().st_size, path.name)
            with path.open("rb") as file:  # a pipe or a device has no size
                return cls(path.name, file.read(limits.FILE_BYTES.most + 1))
        except OSError as error:
            raise InputError(
                f"Cannot open {quoted(path)}: {error.strerror}. Check the path."
            ) from error

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    @property
    def kind(self) -> str:
        """By its first bytes where they tell, since a name can be wrong."""
        if self.content.startswith(b"PK\x03\x04") and (kind := self._kind_of_zip()):
            return kind
        if self.content[257:263] in (b"ustar\0", b"ustar "):
            return "tar"
        by_start = (kind for kind, each in FORMATS.items() if self.content.startswith(each.starts))
        return next(by_start, _BY_SUFFIX.get(self.suffix, "text"))

    @property
    def may_be_csv(self) -> bool:
        return self.kind in ("text", "table")

    def _kind_of_zip(self) -> str | None:
        with suppress(*DAMAGE), zipfile.ZipFile(io.BytesIO(self.content)) as archive:
            members = archive.namelist()
            if _BY_SUFFIX.get(self.suffix) in ("other", "pickle", "numpy"):
                return None
            if any(name.startswith("word/document") for name in members):
                return "word"
            if "content.xml" in members or any(name.startswith("xl/") for name in members):
                return "workbook"
            return "numpy" if all(name.endswith(".npy") for name in members) else "zip"
        return None


def decompressed(file: File, beside: int = 0) -> File:
    """A gzip, bzip2 or xz file's content, and any other file as it is.

    `beside` is how many bytes of its archive are unpacked already.
    """
    openers = {"gzip": gzip.open, "bzip2": bz2.open, "xz": lzma.open}
    if file.kind not in openers:
        return file
    try:
        with openers[file.kind](io.BytesIO(file.content)) as packed:  # type: ignore[operator]
            content = packed.read(KEPT_UNCHECKED)
            if len(content) == KEPT_UNCHECKED:  # measure it first, and keep none of it meanwhile
                content = b""
                if file.kind == "gzip":  # it ends with its size, or with its last part's
                    stated = int.from_bytes(file.content[-4:], "little")
                    limits.UNPACKED_BYTES.check(stated, file.name)
                while packed.read(CHUNK):
                    limits.UNPACKED_BYTES.check(beside + packed.tell(), file.name)
                size = packed.tell()
                packed.seek(0)
                content = packed.read(size)
        limits.UNPACKED_BYTES.check(beside + len(content), file.name)
    except InputError:
        raise
    except DAMAGE as error:
        raise _damaged(file, error) from error
    return File(re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", file.name), content)


def members(file: File) -> list[File]:
    """The files in a zip or tar archive that may hold data, in order of name."""
    try:
        found = _zip_members(file) if file.kind == "zip" else _tar_members(file)
    except InputError:
        raise
    except DAMAGE as error:
        raise _damaged(file, error) from error
    unpacked, size = [], 0
    for member in sorted(found, key=natural_order):
        unpacked.append(decompressed(member, size))
        size += len(unpacked[-1].content)
        limits.UNPACKED_BYTES.check(size, file.name)
    return unpacked


def natural_order(file: File) -> list[str]:
    """So that part 2 comes before part 10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", file.name)]


def _is_data(path: str) -> bool:
    kind = _BY_SUFFIX.get(PurePosixPath(path).suffix.lower(), "text")
    is_settings = kind == "yaml" and "nlu" not in path
    return not (_NOT_DATA.search(path) or is_settings or FORMATS[kind].is_passed_over)


def _zip_members(file: File) -> list[File]:
    with zipfile.ZipFile(io.BytesIO(file.content)) as archive:
        limits.UNPACKED_BYTES.check(sum(entry.file_size for entry in archive.infolist()), file.name)
        entries = [e for e in archive.infolist() if not e.is_dir() and _is_data(e.filename)]
        MOST_MEMBERS.check(len(entries), file.name)
        return [File(entry.filename, archive.read(entry)) for entry in entries]


def _tar_members(file: File) -> list[File]:
    with tarfile.open(fileobj=io.BytesIO(file.content), mode="r:") as archive:
        entries = [entry for entry in archive if entry.isfile() and _is_data(entry.name)]
        limits.UNPACKED_BYTES.check(sum(entry.size for entry in entries), file.name)
        MOST_MEMBERS.check(len(entries), file.name)
        opened = ((entry.name, archive.extractfile(entry)) for entry in entries)
        return [File(name, member.read()) for name, member in opened if member]


def _damaged(file: File, error: Exception) -> InputError:
    return InputError(
        f"{quoted(file.name)} is damaged or has a password: {quoted(error)}. Unpack it, and give "
        "the files inside."
    )
