"""What a session keeps as files come and go."""

from types import SimpleNamespace

import numpy as np
import pytest

from gaset.settings import Settings
from gaset_ui.data import inputs
from gaset_ui.shared import state, uploads
from tests.files import SHOP, csv_file, npy_file, npz_file, rows_of, text_file


@pytest.fixture(autouse=True)
def session(monkeypatch):
    session = {"settings": Settings(), "page": "data"}
    for module in (state, uploads):
        monkeypatch.setattr(module, "st", SimpleNamespace(session_state=session))
    return session


def names():
    return [file.name for file in uploads.current().files]


def test_vectors_join_a_table_and_a_table_replaces_both(session):
    for file, held in (
        (npz_file(8), ["faq.npz"]),
        (csv_file(), ["faq.csv", "faq.npz"]),
        (npy_file(np.eye(8)), ["faq.csv", "vectors.npy"]),
        (npy_file(np.eye(5), "short.npy"), ["faq.csv", "vectors.npy"]),
        (csv_file(name="new.csv"), ["new.csv"]),
    ):
        uploads.add([file])
        assert names() == held
    assert [level for level, _ in session["notices"]] == ["error"]
    uploads.add([csv_file()], more_rows=True)
    assert len(uploads.current().dataset) == 16


def test_a_file_that_needs_choices_waits_and_loses_nothing():
    uploads.add([csv_file()])
    uploads.add([text_file("Smoker\tStage\n" + "yes\tlate\nno\tearly\n" * 4, "metadata.tsv")])
    assert (names(), bool(uploads.draft())) == (["faq.csv"], True)
    uploads.add([npy_file(np.eye(8))])
    assert (names(), uploads.draft()) == (["metadata.tsv", "vectors.npy"], None)


def test_a_refused_choice_is_undone_and_a_good_one_outlives_a_new_version(session):
    def log(rows):
        return csv_file([(*row, n) for n, row in enumerate(rows)], ("q", "a", "day"))

    uploads.add([log(SHOP)])
    uploads.choose(columns={"time": "day"})
    uploads.choose(columns={"time": "a"})
    assert "not applied" in session["notices"][0][1]
    uploads.add([log(SHOP[:3])])
    assert (uploads.current().dataset.times.tolist(), session["settings"].order) == (
        [0, 1, 2],
        "time",
    )
    uploads.remove()
    assert session["settings"] == Settings()


def test_the_template_reads_back():
    assert rows_of(text_file(inputs.template().decode())) == [
        row[:2] for row in inputs.TEMPLATE[1:]
    ]
