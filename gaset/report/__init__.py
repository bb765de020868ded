"""The report: one HTML file, with the player and Plotly inside, that needs no network."""

from dataclasses import replace
from functools import partial
from importlib.metadata import PackageNotFoundError, version

from plotly.offline import get_plotlyjs

from gaset import colours, player
from gaset.player.payload import scene_of
from gaset.race import run_race
from gaset.report import recipe
from gaset.rules import RULES
from gaset.settings import Settings
from gaset.story import retold
from gaset.studies.first_entries import first_entries
from gaset.studies.tradeoff import chart, markup
from gaset.studies.tradeoff.money import HINDSIGHT, Study
from gaset_io.dataset import MEASURES
from gaset_io.errors import shortened
from gaset_io.source import Source

FORMAT_VERSION = 1
# The command has no option for these, so a report from the page leaves them at their defaults.
USUAL_RACE = {name: getattr(Settings, name) for name in ("baseline", "p", "threshold", "map")}
GRID = colours.tint(colours.GREY.either, 0.22)


def render(study: Study, files: list[str], with_text: bool = True) -> str:
    """`files` is an upload as the arguments of a command: its files, and its column options."""
    settings, tradeoff, rule = study.settings, study.tradeoff, study.settings.rule
    source = study.source if with_text else without_text(study.source, settings)
    rules, epochs = study.money.rules, len(tradeoff.epochs(rule))
    race = run_race(settings, source)
    return markup.TEMPLATES.get_template("report/report.html").render(
        told=partial(retold, story=source.story),
        shortened=shortened,
        format_version=FORMAT_VERSION,
        version=_version(),
        settings=settings,
        tradeoff=tradeoff,
        epochs=epochs,
        source=source,
        with_text=with_text,
        money=study.money,
        hindsight=HINDSIGHT,
        summaries=[rule.summary for name, rule in RULES.items() if name in rules],
        colours=partial(colours.variables, colours=colours.THEMED | colours.PAGE),
        entries=first_entries(source.stream),
        alt=chart.alt(tradeoff, rule),
        table=recipe.table(settings, source, rules),
        command=recipe.command(files, settings, study.money, epochs, with_text),
        # These are markup already, and the template includes them as they are.
        player=player.standalone(scene_of(source, settings), race),
        areas=markup.area_table(tradeoff, rules),
        savings=markup.money_table(study.money, source.story),
        figure=_figure(study),
        plotly=get_plotlyjs(),
    )


def without_text(source: Source, settings: Settings) -> Source:
    """Built afresh from numbers, so that a field added to Source later cannot leak."""
    stream, ours = source.stream, settings.source != "upload"
    numbers: dict[str, int] = {}
    answers = [numbers.setdefault(answer, len(numbers) + 1) for answer in source.answers]
    question, answer = (retold(word, source.story) for word in ("Question", "Answer"))
    bare = Source(
        stream,
        [f"{question} {row + 1}" for row in source.rows],
        [f"{answer} {number}" for number in answers],
        [""] * len(answers),  # None would have the map find labels of its own
        source.rows,
        source.positions,
        remarks=(MEASURES[source.basis],),
        story=source.story,
        basis=source.basis,
    )
    about = {name: getattr(source, name) for name in ("name", "credit", "remarks", "embedder")}
    return replace(bare, **about) if ours else bare


def _version() -> str:
    try:
        return version("gaset")
    except PackageNotFoundError:  # a checkout, with only requirements.txt installed
        return ""


def _figure(study: Study) -> object:
    figure = chart.figure(study.tradeoff, study.money.rules, study.source.story, clickable=False)
    figure.update_layout(template="none", paper_bgcolor=colours.CLEAR, plot_bgcolor=colours.CLEAR)
    return figure.update_xaxes(gridcolor=GRID).update_yaxes(gridcolor=GRID).to_plotly_json()
