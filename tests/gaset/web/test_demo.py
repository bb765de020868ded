import base64
import re
import zlib
from dataclasses import replace
from decimal import ROUND_HALF_UP, Decimal

import joblib
import numpy as np
from hypothesis import given, strategies
from hypothesis.extra.numpy import arrays

from gaset.commands import build_parser, main
from gaset.settings import PARAMETERS
from gaset.settings.presets import OPENING
from gaset.web import demo
from gaset.web.demo import about, columns, tour
from gaset.web.lessons import LESSONS
from tests.files import SHOP, csv_file


@given(arrays("<f4", 50, elements=strategies.floats(-5, 5, width=32)))
def test_a_shortened_number_reads_the_same(values):
    def read(value):
        return Decimal(value).quantize(Decimal("0.001"), ROUND_HALF_UP)

    for before, after in zip(values.tolist(), columns._as_shown(values).tolist(), strict=True):
        assert read(after) == read(before)
        assert after == before or min(abs(before), abs(after)) >= 0.01


@given(
    arrays("<i2", (3, 4, 5), elements=strategies.integers(-1, 3)),
    arrays("<f4", (3, 4, 5), elements=strategies.sampled_from([0, 0.25, 2, np.nan])),
)
def test_shared_rows_lose_nothing(rows, actual):
    picks, starts, tables = columns._shared([rows, actual])
    for column, table in zip((rows, actual), tables, strict=True):
        np.testing.assert_array_equal(table[starts[:, None] + picks], column)


def test_the_run_that_it_opens_on_is_among_the_stops():
    stops = demo.sliders(replace(OPENING, cost=0.37))
    assert stops["cost"] == sorted([*demo.GRID["cost"], 0.37])
    assert stops["alpha"] == list(demo.GRID["alpha"])


def test_the_command_that_it_shows_can_take_every_setting():
    taken = build_parser("compare").parse_args(["compare"]).settings
    assert PARAMETERS.keys() - taken == {"source", "map"}
    settings = replace(OPENING, learn=True, p=0.3, seed=4, map="pca")
    assert about.command(settings, ["cost"]) == "gaset compare helpdesk --learn --seed 4"


def test_a_formula_becomes_mathml_and_its_words_stay_words():
    assert tour.as_html("A *b* <i> $c$").startswith("<p>A <em>b</em> &lt;i> <math")
    html = "".join(
        tour.as_html(lesson.formula) for lesson in LESSONS.values()
    )  # each is in formulas.json
    assert re.search(r'<p><math [^>]*display="block">.*<mfrac>', html) and "$" not in html


def test_without_text_no_word_of_the_file_is_left(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rows = [(question, answer, f"hushtopic {answer[0]}") for question, answer in SHOP]
    (tmp_path / "hushname.csv").write_bytes(csv_file(rows, ("question", "answer", "topic")).content)

    command = ["demo", "hushname.csv", "--embedder", "hashing", "--no-lessons"]

    def words_in(*options):
        with joblib.parallel_config("threading"):
            assert main([*command, *options]) == 0
        html = (tmp_path / demo.FILE_NAME).read_text("utf-8")
        for packed in re.findall(r'<script type="text/plain"[^>]*>([^<]*)', html):
            html += zlib.decompress(base64.b64decode(packed)).decode("latin-1")
        return [word in html for word in ("hushname", "hushtopic", "parcel", "thirty days")]

    assert all(words_in())
    assert not any(words_in("--no-text"))


def test_what_cannot_be_made_is_refused_before_the_work(tmp_path, capsys):
    output = str(tmp_path / "class.html")
    for options, cause in (
        (["synthetic", "--length", "5001", "--output", output], "at most 5,000 questions"),
        (["--estimator", "quadratic", "--output", output], "dimensions"),
        (["--output", str(tmp_path)], "it is a folder"),
    ):
        assert main(["demo", *options]) == 2
        assert cause in capsys.readouterr().err
    assert not (tmp_path / "class.html").exists()
