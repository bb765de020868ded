import pytest
from streamlit.testing.v1 import AppTest

from gaset.settings import PARAMETERS, Settings
from gaset.settings.parameters import Number, Parameter


def page():
    import streamlit as st

    from gaset.settings import Settings
    from gaset_ui.shared import widgets

    st.session_state["settings"] = Settings()
    widgets.control("patience")


@pytest.mark.parametrize(("allowed", "default"), [(Number(0.0, 9.0), 2.5), (Number(0, 9), 2)])
def test_a_new_setting_with_no_step_gets_a_box_for_its_kind_of_number(
    monkeypatch, allowed, default
):
    monkeypatch.setitem(PARAMETERS, "patience", Parameter(allowed, "Patience", ""))
    monkeypatch.setattr(Settings, "patience", default, raising=False)
    app = AppTest.from_function(page, default_timeout=60).run()
    assert not app.exception
    box = app.number_input[0]
    assert (box.value, box.step, type(box.value)) == (default, 1, type(allowed.low))
