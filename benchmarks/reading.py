"""How reading grows with a Parquet file's rows, and how soon each limit is refused."""

import gzip
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq

from gaset_io.errors import InputError
from gaset_io.readers import File, read_files

SIZES, WIDTH, REPEATS = (10_000, 30_000, 100_000), 384, 3

# In a process of its own, so that its peak is its own. Linux reports that in /proc.
MEASURE = """
import re, sys, time
from pathlib import Path
import gaset_io.readers.parquet, pandas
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


def growth(folder: Path) -> None:
    print("   Rows  CPU seconds  Added MB  Peak MB  Against proportion: time, memory")
    first = None
    for rows in SIZES:
        write_parquet(path := folder / "rows.parquet", rows)
        command = [sys.executable, "-c", MEASURE, str(path)]
        runs = [subprocess.check_output(command).split() for _ in range(REPEATS)]
        seconds, added, peak = np.median(np.array(runs, dtype=float), axis=0)
        each = np.array([seconds, added]) / rows
        first = each if first is None else first
        slower, larger = each / first
        print(f"{rows:7,} {seconds:12.2f} {added:9.0f} {peak:8.0f}  {slower:.2f}, {larger:.2f}")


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


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        growth(Path(folder))
        refusals(Path(folder))


if __name__ == "__main__":
    main()
