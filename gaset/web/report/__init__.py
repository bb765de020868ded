"""The report: one HTML file, with the player and Plotly inside, that needs no network."""

from base64 import b64encode
from dataclasses import replace
from functools import partial
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from plotly.graph_objects import Figure
from plotly.offline import get_plotlyjs

from gaset.rules import RULES
from gaset.runs.race import run_race
from gaset.runs.verdict import is_blind
from gaset.settings import Settings
from gaset.studies.first_entries import first_entries
from gaset.studies.review import sheet
from gaset.studies.review.ratings import Ratings
from gaset.studies.savings import audit_words, summary
from gaset.studies.savings import chart as savings_chart
from gaset.studies.savings import markup as savings_markup
from gaset.studies.savings import words as savings_words
from gaset.studies.savings.log import opening_of
from gaset.studies.savings.plan import Plan
from gaset.studies.savings.result import Pricing, Savings
from gaset.studies.savings.study import Study
from gaset.studies.tradeoff import chart, markup, verdict, words
from gaset.studies.tradeoff.money import HINDSIGHT, PricedSweep
from gaset.style import colours
from gaset.style.story import retold
from gaset.web import assets, player
from gaset.web.player.payload import scene_of
from gaset.web.report import recipe
from gaset_io.dataset import MEASURES
from gaset_io.embedders import LOCAL_NAMES
from gaset_io.errors import shortened
from gaset_io.source import Source

FORMAT_VERSION = 1
# The command has no option for these, so a report from the page leaves them at their defaults.
USUAL_RACE = {name: getattr(Settings, name) for name in ("baseline", "p", "threshold", "map")}
RACED = 2000  # the questions of a long log that the report plays
GRID = colours.tint(colours.GREY.either, 0.22)


def of_savings(savings: Savings, files: list[str], with_text: bool = True) -> str:
    """`files` is an upload as the arguments of a command: its files, and its column options."""
    race = replace(
        savings.settings,
        rule="budget",
        feedback=0.0,
        baseline="threshold",
        threshold=savings.comparison.distance,
    )
    command = recipe.savings_command(files, savings, with_text)
    return _render(savings, None, race, opening_of(savings.source, RACED), command, with_text)


def render(
    study: PricedSweep,
    files: list[str],
    with_text: bool = True,
    savings: Savings | None = None,
    ratings: Ratings | None = None,
) -> str:
    """With a sweep's curves. Without `savings`, it leads with those on the sweep's own rows."""
    if savings is None:
        pricing = Pricing(study.money.prices.new, currency=study.money.currency)
        limit, tolerance = study.settings.max_wrong, study.settings.tolerance
        is_named = bool(ratings) or tolerance != Settings.tolerance
        plan = Plan(Study(study.settings, study.source), limit, tolerance, is_named, ratings or {})
        savings = Savings.of(plan, pricing, with_curve=True)
    command = recipe.sweep_command(files, study, savings, with_text)
    return _render(savings, study, study.settings, study.source, command, with_text)


def _render(
    savings: Savings,
    study: PricedSweep | None,
    settings: Settings,
    raced: Source,
    command: list[str],
    with_text: bool,
) -> str:
    log = savings.source
    if not with_text:
        log, raced = without_text(log, settings), without_text(raced, settings)
    if settings.source != "synthetic" and len(raced.stream) <= RACED:
        settings = replace(settings, map="tsne")  # on PCA, topics run together
    rules = study.money.rules if study else [settings.rule]
    figures = {} if log.simulated else {"growth": savings_chart.growth(savings)}
    if figures and len(savings.curve) > 1:
        figures["limits"] = savings_chart.by_limit(savings)
    if study:
        figures["curves"] = chart.figure(
            study.tradeoff, rules, raced.story, clickable=False, own=study.money.own.setup
        )
    return markup.TEMPLATES.get_template("web/report/report.html").render(
        told=partial(retold, story=log.story),
        shortened=shortened,
        format_version=FORMAT_VERSION,
        version=_version(),
        colours=partial(colours.variables, colours=colours.THEMED | colours.PAGE),
        settings=settings,
        with_text=with_text,
        savings=savings,
        said=savings_words,
        log=log,
        tiles=[] if savings_words.needs_a_log(savings) or is_blind(log) else summary.tiles(savings),
        topics=summary.topics(savings, log),
        checks=audit_words.checks(savings),
        ratings_file=_ratings_file(savings) if with_text and savings.has_verdicts else None,
        raced=raced,
        sweep=study and _sweep(study, raced),
        table=recipe.table(settings, raced if study else log, rules),
        commands=recipe.as_typed(command),
        alts={"growth": savings_chart.GROWTH_ALT, "limits": savings_chart.LIMITS_ALT},
        figures={name: _as_json(figure) for name, figure in figures.items()},
        # These are markup already, and the template includes them as they are.
        part=partial(savings_markup.part, savings=savings, source=log),
        player=player.standalone(scene_of(raced, settings), run_race(settings, raced)),
        plotly=get_plotlyjs(),
        script=assets.script(Path(__file__).with_name("report.js")),
    )


def _ratings_file(savings: Savings) -> dict[str, str]:
    """What the report's command needs. Anything that raters added to their file stays out."""
    plan = savings.plan
    review, audit = (
        {
            pair: replace(each, notes={})
            for pair, each in cards.items()
            if each.verdict or each.audit
        }
        for cards in (plan.estimates.ratings, plan.audit_cards)
    )
    content = sheet.write(sheet.Sheet(review, audit), savings.source)
    return {"name": Path(savings.ratings_file).name, "content": b64encode(content).decode()}


def _sweep(study: PricedSweep, source: Source) -> dict[str, object]:
    tradeoff, money, rule = study.tradeoff, study.money, study.settings.rule
    return {
        "finding": verdict.finding(study),
        "reason": f"{verdict.reason(study)} {words.conditions(study.settings)}",
        "summaries": [RULES[name].summary for name in money.rules],
        "alt": chart.alt(tradeoff, rule),
        "areas": markup.area_table(tradeoff, money.rules),
        "money": money,
        "in_money": verdict.in_money(study),
        "costs": markup.money_table(money, source.story),
        "hindsight": HINDSIGHT,
        "entries": first_entries(source.stream),
        "method": list(words.method(study.settings, source.stream)),
    }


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
        left_out=source.left_out,
        collisions=source.collisions,
        has_system_prompt=source.has_system_prompt,
        embedder=source.embedder if source.embedder in LOCAL_NAMES else None,
        faq=source.faq,
        entries=source.entries,
        anchors=source.anchors,
        unscaled=source.unscaled,
        shift_at=source.shift_at,
    )
    about = {name: getattr(source, name) for name in ("name", "credit", "remarks", "embedder")}
    return replace(bare, **about) if ours else bare


def _version() -> str:
    try:
        return version("gaset")
    except PackageNotFoundError:  # a checkout, with only requirements.txt installed
        return ""


def _as_json(figure: Figure) -> object:
    figure.update_layout(template="none", paper_bgcolor=colours.CLEAR, plot_bgcolor=colours.CLEAR)
    return figure.update_xaxes(gridcolor=GRID).update_yaxes(gridcolor=GRID).to_plotly_json()
