from types import SimpleNamespace

import pytest

from gaset_io.errors import InputError
from gaset_io.readers import read_files
from gaset_ui.shared import notices
from tests.files import csv_file


@pytest.mark.parametrize(
    ("page", "where"), [("data", "in the menus here"), ("playground", "on the Data page")]
)
def test_a_readers_option_becomes_a_place_on_the_page(monkeypatch, page, where):
    monkeypatch.setattr(notices, "st", SimpleNamespace(session_state={"page": page}))
    with pytest.raises(InputError) as refusal:
        read_files([csv_file(header=("with --sheet", "right"))])
    shown = notices.as_markdown(str(refusal.value))
    assert shown.endswith(f"Choose one {where}.")
    assert "` with --sheet `" in shown  # the user's own text is left as it is
