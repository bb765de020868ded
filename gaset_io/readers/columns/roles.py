"""Which column is the question, which the answer, and so on."""

import re
from collections.abc import Mapping

from gaset_io.errors import InputError, quoted
from gaset_io.readers.cells import names, vectors, vocabulary
from gaset_io.readers.cells.names import plain_name, plain_names
from gaset_io.readers.cells.text import as_text, asks, is_prose, is_wordy, share
from gaset_io.readers.choices import NO_COLUMN, ROLES, how_to_choose
from gaset_io.readers.table import Table, find_column, is_filled, listed

_HEADINGS, _BODIES = plain_names(vocabulary.HEADINGS), plain_names(vocabulary.BODIES)
_ASIDES = {*plain_names(vocabulary.ASIDES), *plain_names(vocabulary.ABOUT)}
FEWEST_ALIKE = 3
_COPY_NUMBER = re.compile(r" \(\d+\)$")


class Roles:
    """The user's choices first, then what the file says of itself, then names, then content."""

    def __init__(self, table: Table, chosen: Mapping[str, str]) -> None:
        self.table = table
        self.columns: dict[str, str] = {}  # by role; NO_COLUMN where the user wants none
        self.remarks: list[str] = []
        self.warnings: list[str] = []
        self.vectors = [name for name in table.columns if vectors.holds_vectors(table, name)]
        self._texts = {
            name: [text for text in map(as_text, table.sample(name)) if text]
            for name in table.columns
            if name not in self.vectors
        }
        self.guessed: list[str] = []
        self._take(chosen)
        self._follow_changed_text(chosen)
        self._find_vectors()
        self._find_text()
        self._drop_stray_vectors(chosen)
        self._own_up_to_guesses()
        self.columns = {role: self.columns[role] for role in ROLES if self.columns.get(role)}

    def describe(self) -> str:
        uses = (f"{quoted(name)} as the {ROLES[role]}" for role, name in self.columns.items())
        return f"Columns: {', '.join(uses)}."

    def _take(self, chosen: Mapping[str, str]) -> None:
        for role, wanted in chosen.items():
            name = find_column(self.table, wanted) if wanted else NO_COLUMN
            if name is None:
                raise InputError(
                    f"{quoted(self.table.name)} has no column {quoted(wanted)}. Its columns are "
                    f"{listed(self.table.columns)}. Choose one of them as the {ROLES[role]}."
                )
            self.columns[role] = name
        if self.columns.get("label"):  # it is chosen to stand in for the answers
            self.columns = {"answer": NO_COLUMN} | self.columns
        if self.columns.get("answer") == NO_COLUMN:
            self.columns = {"answer_vector": NO_COLUMN} | self.columns
        if self.columns.get("answer"):
            self.columns["label"] = NO_COLUMN
        self.columns = dict(self.table.preset.roles) | self.columns

    def _follow_changed_text(self, chosen: Mapping[str, str]) -> None:
        """Another column's text is not what the old column's vectors were made of."""
        sides = {"question": "vector", "answer": "answer_vector"}
        changed = {s: role for s, role in sides.items() if chosen.get(s) and role not in chosen}
        if not changed or not self.vectors:
            return
        usual = Roles(self.table, {})
        for side, role in changed.items():
            new, old, vector = self.columns[side], usual.columns.get(side), usual.columns.get(role)
            if own := [name for name in self.vectors if names.embeds(name, new)]:
                self.columns[role] = own[0]
            elif old and vector and old != new:
                is_of_old = self.table.preset.roles or names.embeds(vector, old)
                if side == "answer" or is_of_old:
                    self.columns[role] = NO_COLUMN
                    self.remarks.append(
                        f"{quoted(vector)} belongs to {quoted(old)}, so {quoted(new)} is embedded "
                        f"anew. To use it all the same, choose it {how_to_choose(role)}."
                    )

    def _find_vectors(self) -> None:
        def rank(name: str) -> tuple[bool, bool, int]:
            return names.side_of(name) is None, not names.names_a_vector(name), len(name) > 20

        free = sorted((n for n in self.vectors if n not in self.columns.values()), key=rank)
        answers = [name for name in free if names.side_of(name) == "answer"]
        others = [name for name in free if name not in answers]
        if others:
            self.columns.setdefault("vector", others[0])
        if answers:
            self.columns.setdefault("answer_vector", answers[0])
        elif others[:2] in (["arr_0", "arr_1"], ["X", "Y"], ["x", "y"]):
            self._guess("answer_vector", others[1])
        for name, texts in self._texts.items():
            if names.names_a_vector(name) and share(len(text) > 100 for text in texts) > 0.5:
                self.warnings.append(f"{quoted(name)} was not used: it holds no lists of numbers.")
        unused = [name for name in others if name not in self.columns.values()]
        if unused and self.columns.get("vector") in others:
            self._mention("vector", unused, sure=names.side_of(others[0]) is not None)

    def _drop_stray_vectors(self, chosen: Mapping[str, str]) -> None:
        """In a trace, the steps that embed are not the ones that answer."""
        answers = self.table.columns.get(self.columns.get("answer", NO_COLUMN))
        for role in ("vector", "answer_vector"):
            if answers is not None and role not in chosen and (name := self.columns.get(role)):
                cells = zip(answers, self.table.columns[name], strict=True)
                if not any(is_filled(vector) and as_text(answer) for answer, vector in cells):
                    del self.columns[role]

    def _find_text(self) -> None:
        if self.table.header != "absent":
            self._find_by_name()
        self._guess_question()
        if self.columns.get("question") and not self.table.talk:
            self._guess_answer()
        if self.columns.get("label"):
            self.columns.setdefault("topic", self.columns["label"])
        if self.table.header != "absent":
            self._name("topic", names.LIKELY if self.columns.get("answer") else names.CLEAR)

    def _find_by_name(self) -> None:
        by_plain = {plain_name(name): name for name in self._free() if is_prose(self._texts[name])}
        heading = next((by_plain[key] for key in _HEADINGS if key in by_plain), None)
        body = next((by_plain[key] for key in _BODIES if key in by_plain), None)
        self._name("question", names.CLEAR)
        self._name("answer", names.LOOSE)
        labelled = self._ranked("label", names.EXACT) and body and plain_name(body) == "text"
        if heading and body and not labelled and not {"question", "answer"} & self.columns.keys():
            self._guess("question", heading)
            self._guess("answer", body)
        self._name("question", names.VAGUE)
        if self.columns.get("question") and not self.table.talk:
            self._name("answer", names.VAGUE)
        if plain_name(self.columns.get("question", "")) == "instruction":
            inputs = [name for name in self._free() if plain_name(name) == "input"]
            self.columns.setdefault("detail", inputs[0] if inputs else NO_COLUMN)
        if not self.columns.get("answer") and not self.columns.get("answer_vector"):
            self._name("label", names.LOOSE)

    def _free(self) -> list[str]:
        return [n for n, texts in self._texts.items() if texts and n not in self.columns.values()]

    def _ranked(self, role: str, least: int) -> list[tuple[int, str]]:
        """Each free column that fits at least this well, with its grade, the best first."""
        ranks = {name: self._rank(name, role) for name in self._free()}
        best_first = sorted(ranks, key=ranks.__getitem__, reverse=True)
        return [(ranks[name][0], name) for name in best_first if ranks[name][0] >= least]

    def _rank(self, name: str, role: str) -> tuple[int, bool, int]:
        grade, order = names.fit(_COPY_NUMBER.sub("", name).rstrip("?"), role)
        texts = self._texts[name]
        is_believed = role == "answer" and grade == names.EXACT
        if not grade or (
            role in ("answer", "label") and not is_believed and self._is_constant(name)
        ):
            return 0, False, 0
        if role == "label" and grade < names.CLEAR and is_prose(texts):
            return 0, False, 0  # a "target" of sentences is an answer
        if role == "label":  # a name for the class is better than its number
            return min(grade, names.CLEAR), is_wordy(texts), order
        captions = role == "question" and self.columns.get("vector") and is_wordy(texts)
        if grade == names.VAGUE and not (is_prose(texts) or captions):
            grade = 0
        elif plain_name(name) == "a" and {"b", "c"} <= set(map(plain_name, self._texts)):
            grade = 0  # the first of several choices
        elif role == "question" and self._is_no_question(name):
            grade = names.VAGUE if grade == names.EXACT else 0
        return grade, grade == names.EXACT or is_prose(texts), order

    def _is_constant(self, name: str) -> bool:
        """As the answer or the label, such a column would make every reuse right."""
        texts = self._texts[name]
        if len(texts) < FEWEST_ALIKE or len(set(texts)) > 1:
            return False
        return all(as_text(cell) in ("", texts[0]) for cell in self.table.columns[name])

    def _varied(self, columns: list[str]) -> list[str]:
        return [name for name in columns if not self._is_constant(name)]

    def _is_no_question(self, name: str) -> bool:
        """Beside another candidate, "Q" may be a number and "prompt" the system's."""
        texts = self._texts[name]
        rivals = [n for n in self._free() if n != name and names.fit(n, "question")[0]]
        varied = [n for n in rivals if is_prose(self._texts[n]) and len(set(self._texts[n])) > 3]
        if not is_wordy(texts):
            return bool(varied) or names.fit(name, "question")[0] < names.EXACT
        return bool(varied) and len(set(texts)) == 1 and plain_name(name) != "instruction"

    def _name(self, role: str, least: int) -> None:
        if role in self.columns or not (ranked := self._ranked(role, least)):
            return
        grade, name = ranked[0]
        if grade == names.VAGUE:
            self._guess(role, name)
            return
        self.columns[role] = name
        if role != "topic" and (rivals := [other for g, other in ranked[1:] if g == grade]):
            twin = any(plain_name(_COPY_NUMBER.sub("", r)) == plain_name(name) for r in rivals)
            self._mention(role, rivals, sure=grade >= names.CLEAR and not twin)

    def _mention(self, role: str, rivals: list[str], sure: bool) -> None:
        (self.remarks if sure else self.warnings).append(
            f"{quoted(self.columns[role])} was taken as the {ROLES[role]}, but {listed(rivals)} "
            f"would fit too. Change it {how_to_choose(role)}."
        )

    def _guess(self, role: str, name: str) -> None:
        if role not in self.columns:
            self.columns[role] = name
            self.guessed.append(role)

    def _own_up_to_guesses(self) -> None:
        if self.guessed:
            uses = (f"{quoted(self.columns[role])} as the {ROLES[role]}" for role in self.guessed)
            self.warnings.append(
                f"It is a guess to take {' and '.join(uses)}. Choose otherwise "
                f"{how_to_choose(self.guessed[0])}."
            )

    def _unexplained(self) -> list[str]:
        """Columns of words, whose names do not say that they are something else."""
        return [
            name
            for name in self._free()
            if is_wordy(self._texts[name])
            and not _ASIDES.intersection(names.words_of(name))
            and not names.fit(name, "topic")[0]
        ]

    def _guess_question(self) -> None:
        wordy = [name for name in self._free() if is_wordy(self._texts[name])]
        if "question" in self.columns or not wordy:
            return
        prose = [name for name in self._unexplained() if is_prose(self._texts[name])]
        most_asking = max(wordy, key=lambda name: asks(self._texts[name]))
        first = self._texts[wordy[0]]
        is_lone, unnamed = len(self._texts) == 1, self.table.header == "absent"
        if is_lone and unnamed:
            self.columns["question"] = wordy[0]
        elif asks(self._texts[most_asking]) >= 0.3:
            self._guess("question", most_asking)
        elif unnamed and (prose or 2 * len(set(first)) > len(first)):
            self._guess("question", (prose or wordy)[0])
        elif len(prose) == 1 and (is_lone or {"answer", "label"} & self.columns.keys()):
            self._guess("question", prose[0])

    def _guess_answer(self) -> None:
        if "answer" in self.columns:
            return
        blank = [n for n, texts in self._texts.items() if not texts and names.fit(n, "answer")[0]]
        if blank:
            self.warnings.append(f"The column {quoted(blank[0])} is blank, so it was not used.")
            return
        words = [n for n in self._varied(self._unexplained()) if plain_name(n) != "context"]
        prose = [name for name in words if is_prose(self._texts[name])]
        unnamed, label = self.table.header == "absent", self.columns.get("label")
        # Beside sentences that may be answers, a category is more likely a topic than an intent.
        is_open = not label or names.fit(label, "topic")[0] == names.EXACT
        if is_open and (len(prose) == 1 or (prose and unnamed)):
            self.columns.pop("label", None)
            self._guess("answer", prose[0])
        elif prose:
            self.warnings.append(
                f"No column was recognised as the answer. If it is one of {listed(prose)}, "
                f"choose it {how_to_choose('answer')}."
            )
        elif not label and (others := words or (self._varied(self._free()) if unnamed else [])):
            texts = self._texts[others[0]]
            if not unnamed and len(self._texts) > 2:
                return
            if share(texts.count(text) > 1 for text in texts) >= 0.5:
                self._guess("label", others[0])
            elif words:
                self._guess("answer", others[0])
