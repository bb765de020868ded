import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from gaset.live.library import Draft, Library
from gaset_io.errors import InputError
from tests.app_server import ROOT
from tests.gaset.live.agents import Words, answers, ask, open_agent


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "library" / "mine.sqlite"
    agent = open_agent(path, cost=0)
    for number in range(30):
        ask(agent, f"question {number}")
    return path


def in_processes(job, folder):
    command = [sys.executable, "-m", "tests.gaset.live.agents", job, folder]
    return json.loads(subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout)


def sql(path, script):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(script)


def test_100_kills_lose_no_answer_that_was_shown(tmp_path):
    tally = in_processes("kill_at_random", tmp_path)
    assert (tally["killed"], tally["lost"]) == (100, 0)
    assert tally["shown"] >= 50
    assert tally["in_a_write"] > 0


def test_two_processes_at_once_lose_none(tmp_path):
    result = in_processes("write_at_once", tmp_path)
    assert len(result["shown"]) == 80
    assert result["saved"] == result["shown"]


def rewritten(change):
    return lambda path: path.write_bytes(change(path.read_bytes()))


def foreign(path):
    path.unlink()
    sql(path, "PRAGMA journal_mode = WAL; CREATE TABLE notes (text)")


FAULTS = {
    "embedder": (lambda p: sql(p, "UPDATE about SET embedder = 'other'"), "“other”.*“test words”"),
    "newer": (lambda p: sql(p, "PRAGMA user_version = 5; DROP TABLE about"), "newer format 5"),
    "foreign": (foreign, "not a GASet library"),
    "text": (rewritten(lambda _: b"question,answer\n"), "not a GASet library"),
    "truncated": (rewritten(lambda old: old[: len(old) // 2]), "damaged"),
    "zeroed": (rewritten(lambda old: old[:-4096] + bytes(4096)), "damaged"),
    "one letter": (rewritten(lambda old: old.replace(b"to question 7", b"to question 8")), "dama"),
    "not UTF-8": (rewritten(lambda old: old.replace(b"to question 7", b"to question \xff")), "dam"),
    "lost record": (lambda p: sql(p, "DELETE FROM events WHERE id = 9"), "damaged"),
    "lost table": (lambda p: sql(p, "DROP TABLE events"), "damaged"),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_an_unusable_file_is_refused_by_name_and_left_untouched(path, fault):
    spoil, cause = FAULTS[fault]
    spoil(path)
    before = {file: file.read_bytes() for file in path.parent.iterdir()}
    with pytest.raises(InputError, match=f"“mine.sqlite”.*{cause}"):
        Library(path, Words())
    assert {file: file.read_bytes() for file in path.parent.iterdir()} == before


def test_vectors_of_another_width_are_refused_under_the_same_name(path):
    with pytest.raises(InputError, match=r"8 dimensions.*gives 5"):
        Library(path, Words(5)).add([Draft("new", "answer")])


def test_reading_makes_no_file_and_a_bad_path_is_named(tmp_path):
    assert answers(tmp_path / "new" / "library.sqlite") == []
    assert not (tmp_path / "new").exists()
    with pytest.raises(InputError, match="is not a file"):
        answers(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match="cannot be used"):
        ask(open_agent(tmp_path / "file" / "library.sqlite"), "hello")


def test_starting_again_keeps_a_copy_and_other_readers_follow(path):
    before, other = answers(path), open_agent(path)
    copy = Library(path, Words()).start_again([Draft("fresh", "start"), Draft("Fresh?", "twin")])
    assert (answers(copy), answers(path)) == (before, ["start"])
    assert copy.stat().st_mode & 0o777 == path.stat().st_mode & 0o777 == 0o600
    assert ask(other, "fresh").served.answer == "start"
    path.unlink()
    assert ask(other, "fresh").bought


def test_format_1_still_opens(tmp_path):
    sql(tmp_path / "old.sqlite", Path(__file__).with_name("format_1.sql").read_text("utf-8"))
    agent = open_agent(tmp_path / "old.sqlite", cost=100, alpha=0)
    contents = agent.library.contents
    assert [(e.number, e.question, e.answer, e.held) for e in contents.in_use] == [
        (1, "opening hours", "Nine to six.", False),
        (3, "returns by post", "An answer to returns by post", False),
        (4, "café menu", "An answer to café menu", True),
    ]
    assert [(e.loss, e.waiting) for e in contents.exchanges.values()] == [
        *((0, False), (1, False), (None, False), (None, True))
    ]
    assert contents.prompts == {"general": "Be brief."}
    assert (contents.totals().spent, contents.totals().saved) == (100, 100)
    assert ask(agent, "opening hours today").served.answer == "Nine to six."


def version_of(path):
    with closing(sqlite3.connect(path)) as database:
        return database.execute("PRAGMA user_version").fetchone()[0]


def test_a_kill_in_a_new_librarys_first_write_leaves_a_file_that_opens(tmp_path):
    path = tmp_path / "new.sqlite"
    assert in_processes("kill_in_a_long_write", path) == {"killed": True, "journal": True}
    assert path.read_bytes()[:100] == bytes(100)
    assert answers(path) == []
    assert ask(open_agent(path), "tea").bought


def test_the_first_write_migrates_and_a_kill_in_it_loses_nothing(tmp_path):
    path = tmp_path / "old.sqlite"
    sql(path, Path(__file__).with_name("format_1.sql").read_text("utf-8"))
    before, content = answers(path), path.read_bytes()
    assert in_processes("kill_in_a_long_write", path) == {"killed": True, "journal": True}
    assert path.read_bytes() != content
    assert (answers(path), version_of(path)) == (before, 1)
    ask(open_agent(path, cost=0), "tea")
    assert (answers(path), version_of(path)) == ([*before, "An answer to tea"], 4)
