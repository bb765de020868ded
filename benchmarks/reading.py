"""How reading grows with a file's rows, and how soon each limit is refused."""

import csv
import gzip
import json
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from gaset_io.errors import InputError
from gaset_io.readers import File, read_files

SIZES, LOG_SIZES, WIDTH, REPEATS = (10_000, 30_000, 100_000), (20_000, 200_000), 384, 3

# In a process of its own, so that its peak is its own. Linux reports that in /proc.
MEASURE = """
import re, sys, time
from pathlib import Path
import gaset_io.readers.formats.parquet, gaset_io.readers.formats.word, pandas
from gaset_io.readers import File, read_files
def peak():
    return int(re.search(r"VmHWM:\\s*(\\d+)", Path("/proc/self/status").read_text())[1]) * 1024e-6
before, start = peak(), time.process_time()
read_files([File.open(Path(sys.argv[1]))])
print(time.process_time() - start, peak() - before, peak())
"""


def write_parquet(path: Path, rows: int, width: int = WIDTH) -> None:
    numbers = np.random.default_rng(0).standard_normal(rows * width, dtype=np.float32)
    columns = {
        "question": [f"Where is order number {row}?" for row in range(rows)],
        "answer": [f"Order number {row} left the warehouse today." for row in range(rows)],
        "embedding": pa.FixedSizeListArray.from_arrays(numbers, width),
    }
    pq.write_table(pa.table(columns), path)


def write_log(path: Path, rows: int) -> None:
    """A call in each row. A CSV file has the request and the reply as JSON in its cells."""
    system = {"role": "system", "content": "You answer for a shoe shop. Be brief and kind."}
    calls = (
        {
            "id": f"call-{row}",
            "startTime": f"2026-03-{1 + row % 28:02}T10:{row % 60:02}:00Z",
            "status": "success" if row % 50 else "failure",
            "input": [system, {"role": "user", "content": f"Where is order number {row}?"}],
            "output": {"role": "assistant", "content": f"Order {row} left the warehouse today."},
        }
        for row in range(rows)
    )
    with path.open("w", newline="") as file:
        if path.suffix == ".jsonl":
            file.writelines(f"{json.dumps(call)}\n" for call in calls)
            return
        writer = csv.writer(file)
        for row, call in enumerate(calls):
            cells = (v if isinstance(v, str) else json.dumps(v) for v in call.values())
            writer.writerows([cells] if row else [call, cells])


def write_channel(path: Path, rows: int) -> None:
    """Every question has an asker of its own."""
    turns = (
        f"{unix},{who},{text}\n"
        for row in range(rows)
        for unix, who, text in (
            (1775556000 + 60 * row, f"Asker {row}", f"Where is order {row}?"),
            (1775556030 + 60 * row, "Desk", f"Order {row} left today."),
        )
    )
    path.write_text("timestamp,author,text\n" + "".join(turns))


def write_accordion(path: Path, rows: int) -> None:
    item = (
        '<details><summary>Where is order {0}?<svg></svg><i aria-hidden="true">+</i></summary>'
        "<p>Order {0} left today.</p></details>"
    )
    path.write_text(f"<section>{''.join(map(item.format, range(rows)))}</section>")


def write_word(path: Path, rows: int) -> None:
    """At 100,000 rows, it is just under the limit."""
    item = (
        '<w:p><w:pPr><w:pStyle w:val="Heading2"/></w:pPr><w:r><w:t>Where is order {0}?</w:t></w:r>'
        "</w:p><w:p><w:r><w:t>Order {0} left the warehouse today.</w:t></w:r></w:p>"
    )
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    body = f"<w:body>{''.join(map(item.format, range(rows)))}</w:body>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", f'<w:document xmlns:w="{space}">{body}</w:document>')


def growth(path: Path, write: Callable[[Path, int], None], sizes: tuple[int, ...]) -> None:
    print(f"\n{path.name}")
    print("   Rows  File MB  CPU seconds  Added MB  Peak MB  Against proportion: time, memory")
    first = None
    for rows in sizes:
        write(path, rows)
        command = [sys.executable, "-c", MEASURE, str(path)]
        runs = [subprocess.check_output(command).split() for _ in range(REPEATS)]
        seconds, added, peak = np.median(np.array(runs, dtype=float), axis=0)
        each = np.array([seconds, added]) / rows
        first = each if first is None else first
        slower, larger = each / first
        print(
            f"{rows:7,} {path.stat().st_size / 1e6:8.0f} {seconds:12.2f} {added:9.0f} {peak:8.0f}  "
            f"{slower:.2f}, {larger:.2f}"
        )


def write_wide(path: Path, columns: int) -> None:
    header = ["question", "answer", *(f"note {n}" for n in range(columns - 2))]
    row = ["Where is it?", "It left today.", *["some text"] * (columns - 2)]
    if path.suffix == ".parquet":
        pq.write_table(pa.table([[cell] * 2 for cell in row], header), path)
    elif path.suffix == ".jsonl":
        path.write_text(f"{json.dumps(dict(zip(header, row, strict=True)))}\n" * 2)
    else:
        path.write_text("".join(f"{','.join(cells)}\n" for cells in (header, row, row)))


def write_archive(path: Path) -> None:
    with zipfile.ZipFile(path, "w") as archive:
        for number in range(1001):
            archive.writestr(f"{number}.csv", "question,answer\nWhere is it?,It left today.\n")


def repeated(path: Path, start: bytes, piece: bytes, times: int) -> None:
    with gzip.open(path, "wb", 1) if path.suffix == ".gz" else path.open("wb") as file:
        file.write(start)
        file.writelines([piece] * times)


def refusals(folder: Path) -> None:
    line = b"Where is it?," + b"It left today. " * 30 + b"\n"
    record = b'{"question": "Where is it?", "answer": "It left today."}'
    files: dict[str, Callable[[Path], None]] = {
        "large.csv": partial(repeated, start=b"", piece=b"a" * 2**20, times=201),
        "packed.csv.gz": partial(repeated, start=b"", piece=b"a" * 2**20, times=1025),
        "long.csv": partial(repeated, start=b"question,answer\n", piece=line, times=200_001),
        "long.jsonl": partial(repeated, start=b"", piece=record + b"\n", times=200_001),
        "long.json": partial(repeated, start=b"[", piece=record + b",", times=200_001),
        "long.parquet": partial(write_parquet, rows=200_001, width=8),
        "wide.parquet": partial(write_parquet, rows=5000, width=4097),
        "deep.json": partial(repeated, start=b"[" * 33, piece=b"]", times=33),
        "20,000 columns.csv": partial(write_wide, columns=20_000),
        "200,000 columns.csv": partial(write_wide, columns=200_000),
        "20,000 columns.jsonl": partial(write_wide, columns=20_000),
        "20,000 columns.parquet": partial(write_wide, columns=20_000),
        "many.zip": write_archive,
    }
    print("\nCPU seconds until refused")
    for name, write in files.items():
        write(path := folder / name)
        start = time.process_time()
        try:
            read_files([File.open(path)])
        except InputError as error:
            print(f"{time.process_time() - start:5.2f}  {error}")
        else:
            sys.exit(f"{name} was not refused")
        path.unlink()


def widest(folder: Path) -> None:
    print("\nCPU seconds to read 9,000 columns")
    for name in ("wide.csv", "wide.jsonl", "wide.parquet"):
        write_wide(path := folder / name, 9000)
        start = time.process_time()
        read_files([File.open(path)])
        print(f"{time.process_time() - start:5.2f}  {name}")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        refusals(folder)
        widest(folder)
        growth(folder / "rows.parquet", write_parquet, SIZES)
        for log in ("log.jsonl", "log.csv"):
            growth(folder / log, write_log, LOG_SIZES)
        growth(folder / "channel.csv", write_channel, (2000, 20_000))
        growth(folder / "accordion.html", write_accordion, (4000, 40_000))
        growth(folder / "faq.docx", write_word, (10_000, 100_000))


if __name__ == "__main__":
    main()
