"""Widgets that show one setting and change it. The settings are the truth."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import streamlit as st

from gaset.settings import PARAMETERS, Settings
from gaset.settings.parameters import SWITCH, Choice
from gaset.style.formatting import exactly
from gaset.style.story import retold
from gaset.web import assets
from gaset_ui.shared import state

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

CHART_CONFIG = {"displayModeBar": False}  # figures.js adds the buttons that save a chart
SHARES = ("max_wrong", "feedback")  # settings that show as percentages
MIME_TYPES = {
    "csv": "text/csv",
    "html": "text/html",
    "parquet": "application/vnd.apache.parquet",
    "sqlite": "application/vnd.sqlite3",
}


def control(
    name: str, value: Any = None, explanation: str = "", buttons: bool = False, **look: Any
) -> None:
    """The widget that suits a setting. `value` is what it stands for, if it is left automatic."""
    parameter, key = PARAMETERS[name], f"control-{name}"
    allowed = parameter.allowed
    stands_for, held = value, getattr(st.session_state["settings"], name)
    value = held if value is None else value

    def change(new: object) -> None:
        # After a run that was cut short, Streamlit reports a value that has not changed.
        if new != stands_for or held != getattr(st.session_state["settings"], name):
            state.change(**{name: new})

    arguments = {
        "label": told(parameter.label),
        "help": told(explanation or parameter.explanation) or None,
        **bound(key, value, change),
        **look,
    }
    if allowed is SWITCH:
        st.toggle(**arguments)
    elif isinstance(allowed, Choice):
        labels = {option: told(text) for option, text in allowed.labels.items()}
        arguments |= {"options": list(labels), "format_func": labels.__getitem__}
        if buttons:
            st.segmented_control(required=True, wrap=False, **{"width": "stretch", **arguments})
        else:
            st.selectbox(**arguments)
    elif parameter.stops:
        options = sorted({*map(float, parameter.stops), value})  # a link's may lie between stops
        shown = exactly if name in SHARES else "{:.10g}".format
        st.select_slider(options=options, format_func=shown, **arguments)
    else:
        default, kind = getattr(Settings, name), type(allowed.low)  # Streamlit refuses a mixture
        st.number_input(
            min_value=allowed.low,
            max_value=kind(max(allowed.high, value)),  # an uploaded starting library may be larger
            value=kind(value if default is None else default),  # what an emptied box becomes
            step=kind(parameter.step),
            format="%g" if kind is float else None,
            **arguments,
        )


def bound(key: str, value: object, change: Callable[[Any], object]) -> dict[str, Any]:
    """A widget's arguments that make it show `value`, and pass a new one to `change`."""
    session = st.session_state
    drawn_on = session.setdefault("drawn on", {})
    # On another page it is a new widget, which would open on its default.
    if session.get(key) != value or drawn_on.get(key) != session.get("page"):
        session[key], drawn_on[key] = value, session.get("page")
    return {"key": key, "on_change": lambda: change(st.session_state[key])}


def download(
    label: str, data: bytes | Callable[[], bytes], file_name: str, disabled: bool = False
) -> None:
    mime, icon = MIME_TYPES[file_name.rpartition(".")[2]], ":material/download:"
    st.download_button(
        label, data, file_name, mime, on_click="ignore", icon=icon, disabled=disabled
    )


def library_search(key: str, hint: str) -> str:
    look: dict[str, Any] = {"icon": ":material/search:", "label_visibility": "collapsed"}
    return str(st.text_input("Search the library", key=key, placeholder=hint, live=True, **look))


def chart(figure: "Figure", key: str, alt: str, **options: Any) -> None:
    """`alt` says what the chart shows. The key lets two charts with the same content both draw."""
    st.plotly_chart(figure, key=key, alt=alt, config=CHART_CONFIG, **options)


def offer_chart_files() -> None:
    """Once on a page that has charts."""
    script = assets.script(Path(__file__).with_name("figures.js"))
    with st.container(key="unseen"):
        st.components.v2.component("gaset_figures", js=script)(key="figures")


def told(text: str) -> str:
    """Our own words, in the story of the source that this visitor chose."""
    return retold(text, st.session_state["settings"].story)
