"""Which rows of a log count: not failed calls, and perhaps one tenant's, or only first turns."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping

import numpy as np

from gaset_core.geometry import Floats
from gaset_io.errors import InputError, quoted, shortened
from gaset_io.readers.cells import names, vocabulary
from gaset_io.readers.cells.names import plain_name, plain_names
from gaset_io.readers.cells.text import as_text, is_prose
from gaset_io.readers.choices import Choices
from gaset_io.readers.messages import failures
from gaset_io.readers.table import Table, find_column, listed

STEP = "step"
TWICE = "another span of its trace records the same exchange"
_OF_A_SPAN = (vocabulary.TRACE_KEYS, vocabulary.SPAN_KEYS, vocabulary.PARENT_KEYS, "name spanname")
_TENANTS = plain_names(vocabulary.TENANTS)


class Selection:
    """Adds to `faults`, which says for a row's index why it is not used."""

    def __init__(self, table: Table, columns: Mapping[str, str], faults: dict[int, str]) -> None:
        self.table, self.faults = table, faults
        self.free = [name for name in table.columns if name not in columns.values()]
        self.warnings: list[str] = []

    def leave_out(self, choices: Choices) -> None:
        """Before blank rows are, so that the cause is the reason given."""
        chosen = [self._keep_only(wanted) for wanted in choices.only]
        for name in (name for name in self.free if name not in chosen):
            if failures.holds_steps(self.table, name):
                self._skip_steps(name)
            elif not choices.keep_failed and (has_failed := failures.failure_test(name)):
                rows = zip(self.table.rows, self._texts(name), strict=True)
                is_cached = failures.is_a_cache_flag(name)
                if not all(has_failed(text) for row, text in rows if not row.fault):
                    self._skip(name, has_failed, failures.CACHED if is_cached else failures.FAILED)
                elif not is_cached:  # errors may be what the questions are about
                    self.warnings.append(
                        f"By {quoted(name)}, every call failed. The rows were read all the same."
                    )

    def _skip_steps(self, name: str) -> None:
        """A trace's root, exported without its steps, is the exchange itself."""
        before = dict(self.faults)
        self._skip(name, failures.is_other_step, "not a call to a model")
        traces, _, parents, _ = self._spans()
        sizes = Counter(traces)
        for index, (trace, parent) in enumerate(zip(traces, parents, strict=True)):
            if trace and sizes[trace] == 1 and not parent and index not in before:
                self.faults.pop(index, None)

    def _spans(self) -> list[list[str]]:
        """Each row's trace, its own id, its parent's and its name. Blank where none is given."""
        by_plain = {plain_name(name): name for name in self.free}
        found = [next(filter(None, map(by_plain.get, keys.split())), None) for keys in _OF_A_SPAN]
        return [self._texts(n) if n and found[0] else [""] * len(self.table) for n in found]

    def _skip(self, name: str, is_out: Callable[[str], object], reason: str) -> None:
        texts, reason = self._texts(name), f"{reason}, by its {quoted(name)}"
        out = set(filter(is_out, set(texts)))
        for index, text in enumerate(texts if out else ()):
            if text in out:
                self.faults.setdefault(index, reason)

    def _texts(self, name: str) -> list[str]:
        return list(map(as_text, self.table.columns[name]))

    def _keep_only(self, wanted: str) -> str:
        """From COLUMN=VALUE. The value may be a part of one, or #2 for the second commonest."""
        given, is_named, value = wanted.partition("=")
        if not (name := find_column(self.table, given) if is_named else None):
            name, value = next(iter(groups(self.table, self.free)), None), wanted
        if name is None:
            raise InputError(
                f"{quoted(wanted)} names no column. Write it as COLUMN=VALUE, with one of "
                f"{listed(self.table.columns)}."
            )
        values = [text for text, _ in counted(self.table, name)]
        ranked = [text for rank, text in enumerate(values, 1) if value == f"#{rank}"]
        parts = [text for text in values if value and value.casefold() in text.casefold()]
        if not (kept := {value} & set(values) or set(ranked or parts)):
            raise InputError(
                f"No row has {quoted(value)} in {quoted(name)}. Choose from "
                f"{listed(shortened(text, 60) for text in values)}."
            )
        self._skip(name, lambda text: text not in kept, "left out")
        return name

    def count_once(self, questions: list[str], answers: list[str]) -> None:
        """An agent's span repeats its model's. Calls alike, side by side, are true repeats."""
        traces, spans, parents, kinds = self._spans()
        if not any(traces):
            return
        twins: dict[tuple[str, str], list[int]] = defaultdict(list)
        for index, key in enumerate(zip(traces, answers, strict=True)):
            if key[0] and index not in self.faults:
                twins[key].append(index)
        for rows in twins.values():
            kept = min(rows, key=lambda row: len(questions[row]))  # without any retrieved text
            outer = {spans[row] for row in rows if kinds[row] == kinds[kept]} - {""}
            twice = (row for row in rows if kinds[row] != kinds[kept] or parents[row] in outer)
            self.faults |= dict.fromkeys(twice, TWICE)

    def review(self, choices: Choices, moments: Floats | None) -> None:
        """Of the rows that remain, keep first turns if asked, and say what is still mixed."""
        later = self._follow_ups(moments)
        if choices.turns == "first":
            self.faults |= dict.fromkeys(later, "a follow-up")
        elif later:
            self.warnings.append(
                f"{len(later):,} of the {len(self.table) - len(self.faults):,} questions "
                f"{'is a follow-up' if len(later) == 1 else 'are follow-ups'}, which may make "
                "sense only in their conversation. Keep only first turns with --turns first."
            )
        mixed: dict[str, str] = {}
        for name, kind in groups(self.table, self.free).items():
            found = {t for i, t in enumerate(self._texts(name)) if t and i not in self.faults}
            if len(found) > 1 and kind != STEP and kind not in mixed:
                where = "" if name == kind else f" in {quoted(name)}"
                mixed[kind] = (
                    f"The rows mix {len(found):,} {kind}s{where}, and the right answer may differ "
                    "between them. Keep one with --only COLUMN=VALUE."
                )
        self.warnings += mixed.values()

    def _follow_ups(self, moments: Floats | None) -> list[int]:
        follows = [row.follows for row in self.table.rows]
        for name in filter(names.names_a_history, self.free):
            earlier = (as_text(cell) not in ("", "[]") for cell in self.table.columns[name])
            follows = list(map(max, follows, earlier))
        name = next(filter(names.names_a_conversation, self.free), "")
        # Where the messages themselves were logged, they tell.
        if name.lower().endswith("id") and not any(follows) and not self.table.renamed:
            ids, first = self._texts(name), dict[str, int]()
            order = np.arange(len(ids)) if moments is None else moments.argsort(kind="stable")
            for index in order.tolist():
                if ids[index] and index not in self.faults:
                    follows[index] = first.setdefault(ids[index], index) != index
            if len(first) == 1:  # one id for all rows is a project's
                return []
        return [index for index, flag in enumerate(follows) if flag and index not in self.faults]


def groups(table: Table, columns: Iterable[str]) -> dict[str, str]:
    """Those of the columns that split a log into parts that do not belong together, by kind."""

    def kind_of(name: str) -> str | None:
        if names.consists_of(name.rpartition(".")[2], _TENANTS, ("id", "name")):
            return "tenant"
        if holds_prompts(table, name):
            return "system prompt"
        return STEP if failures.holds_steps(table, name) else None

    kinds = ((name, kind_of(name)) for name in columns)
    return {name: kind for name, kind in kinds if kind and len(counted(table, name)) > 1}


def holds_prompts(table: Table, name: str) -> bool:
    """Of the system's. A column that is only called "system" may hold the name of one."""
    if not names.names_a_system_prompt(name) or not table.sample(name):
        return False
    return "prompt" in name.lower() or is_prose(list(map(as_text, table.sample(name))))


def counted(table: Table, name: str) -> list[tuple[str, int]]:
    """The column's values, the commonest first."""
    return Counter(filter(None, map(as_text, table.columns[name]))).most_common()
