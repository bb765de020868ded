import joblib
import pytest

from gaset.settings import Settings
from gaset.studies.tradeoff import cache, sweep
from gaset.studies.tradeoff.curves import Tradeoff


@pytest.fixture
def start(monkeypatch, tmp_path):
    """A sweep with nothing in memory. It returns the runs, and how many rules' runs were made."""
    made, run_agent = [], sweep.run_agent
    monkeypatch.setattr(sweep, "run_agent", lambda *given: made.append(1) or run_agent(*given))
    monkeypatch.setattr(cache, "PACKAGES", [tmp_path])

    def start(**changes):
        made.clear()
        settings = Settings(source="synthetic", length=8, **changes)
        with joblib.parallel_config("sequential"):
            swept = sweep.fill(Tradeoff(), settings, None, ["paper"], 1, cache=cache.DiskCache())
        return swept.runs, len(made)

    return start


def test_a_second_start_runs_nothing_until_the_data_settings_or_code_change(start, tmp_path):
    runs, count = start()
    assert count > 0
    assert start() == (runs, 0)
    assert start(cost=0.25)[1] == 1
    assert start(shape="clusters")[1] == start(tolerance=0.2)[1] == count
    (tmp_path / "rule.py").write_text("changed")
    assert start() == (runs, count)


def test_a_damaged_file_only_costs_time(start, cache_folder):
    first = start()
    (cache_folder / "sweeps-v1.sqlite").write_bytes(b"not a database" * 100)
    assert start() == first


def test_the_oldest_runs_make_room(start, monkeypatch):
    monkeypatch.setattr(cache, "MOST_ROWS", 5)
    assert start()[1] - start()[1] == 5
