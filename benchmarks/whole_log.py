"""How the time and memory of `gaset savings` grow with a log of ready vectors."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from gaset_core.geometry import Floats, unit

WIDTH = 384
KINDS = {
    "repeats": "each question comes four times, and has an answer of its own",
    "paraphrases": "no question comes twice, and there is one answer for every 50",
    "unrelated": "no question and no answer comes twice",
}
COMMAND = (sys.executable, "-m", "gaset_ui.cli", "savings", "--json", "--max-wrong")


def write_log(path: Path, kind: str, rows: int) -> None:
    random = np.random.default_rng(0)

    def draw(count: int) -> Floats:
        return unit(random.standard_normal((count, WIDTH), dtype=np.float32))

    wanted = np.arange(rows) // {"repeats": 4, "paraphrases": 50, "unrelated": 1}[kind]
    count = int(wanted[-1]) + 1
    questions = draw(count)[wanted]
    if kind == "paraphrases":  # answers come in families of ten, whose questions overlap
        spread = random.uniform(0.3, 1.5, (rows, 1)).astype(np.float32)
        questions = unit(0.25 * questions + draw(count)[wanted // 10] + spread * draw(rows))
    np.savez(
        path,
        question_embedding=questions.astype(np.float16),
        answer_embedding=draw(count)[wanted].astype(np.float16),
    )


def measure(path: Path, limit: float) -> tuple[float, float, dict[str, int]]:
    """CPU seconds on one core, peak megabytes, and the error budget's counts."""
    one_core = os.environ | {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([*COMMAND, str(limit), str(path)], stdout=output, env=one_core)
        _, status, used = os.wait4(process.pid, 0)
        assert status == 0
        output.seek(0)
        counts = json.load(output)["policies"]["budget"]
    return used.ru_utime + used.ru_stime, used.ru_maxrss * 1024e-6, counts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=list(KINDS))
    parser.add_argument("--rows", nargs="+", type=int, default=[10_000, 100_000])
    parser.add_argument("--max-wrong", type=float, default=0.02)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for kind in arguments.kinds:
            print(f"{kind}: {KINDS[kind]}")
            print("   Rows  CPU seconds  Times the first  Peak MB  Right  Wrong")
            first = None
            for rows in arguments.rows:
                write_log(path := Path(folder) / "log.npz", kind, rows)
                seconds, peak, counts = measure(path, arguments.max_wrong)
                first = first or seconds
                shares = f"{counts['right'] / rows:6.1%} {counts['wrong'] / rows:6.1%}"
                print(
                    f"{rows:7,} {seconds:12.1f} {seconds / first:16.1f} {peak:8.0f} {shares}",
                    flush=True,
                )


if __name__ == "__main__":
    main()
