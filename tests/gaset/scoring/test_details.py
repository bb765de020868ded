"""Details that belong to one customer are counted, and never handed over."""

import pytest

from gaset.scoring.details import Details
from gaset_io import sample


def details(*answers, asked="Where is it?"):
    return Details([f"{asked} ({n})" for n in range(len(answers))], list(answers))


@pytest.mark.parametrize(
    ("answer", "served"),
    [
        ("@115712 We post it today.", "We post it today."),
        ("Hi Maria, we post it today.", "We post it today."),
        ("Dear Mr. Okafor,\nWe post it today.", "We post it today."),
        ("@jo_b Hey Jo! We post it today.", "We post it today."),
        ("Thanks for waiting, Priya. We post it today.", "Thanks for waiting. We post it today."),
        ("Hallo Jörg, es kommt heute.", "Es kommt heute."),
    ],
)
def test_a_handle_or_a_greeting_by_name_is_stripped(answer, served):
    found = details(answer)
    assert found.as_served(answer) == served
    assert found.is_personal(0) and not found.needs_approval(0)


@pytest.mark.parametrize(
    "answer",
    [
        "We sent the link to kim.lee@example.org.",
        "Your order #A-88213 left today.",
        "We have your number as +44 7700 900123.",
    ],
)
def test_an_entry_with_other_details_is_held(answer):
    assert details(answer).is_personal(0) and details(answer).needs_approval(0)


@pytest.mark.parametrize(
    "answer",
    [
        "Hi there, we post it today.",
        "Hello, Returns are free.",
        "Write to support@example.org.",
        "Call us on 020 7946 0000.",
        "It has cost $1,299.00 since 2024.",
    ],
)
def test_what_anyone_may_be_told_is_no_detail(answer):
    assert not details(answer).is_personal(0)


def test_a_contact_that_many_are_given_is_the_firms_own():
    answer = "Try dana@example.org or @DanaAtShop."
    assert details(answer).is_personal(0)
    assert not details(*[answer] * 5).is_personal(0)


@pytest.mark.parametrize("name", ["helpdesk", "maternal", "reworded", "ads"])
def test_the_samples_have_next_to_none(name):
    data = sample.text(name)
    found = Details(data.questions, data.answers)
    assert sum(map(found.is_personal, range(len(data)))) <= 0.01 * len(data)
