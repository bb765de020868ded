# ruff: noqa: RUF001 - the look-alike characters are the point
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gaset.live.contrasts import contrast
from gaset.live.wording import differences, wording
from gaset.live.words import differing_words


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Where is my parcel?", "  where IS  my parcel "),
        ("Où est ma facture ?", "Ou\u0300 est ma facture"),
        ("I can’t log in!!", "I can't log in."),
        ("怎么退货？", "怎么退货"),
        ("أين طلبي؟", "أين طلبي"),
        ("Order ４２?", "order 42."),
    ],
)
def test_a_repeat_ignores_case_spacing_and_the_closing_mark(one, other):
    assert wording(one) == wording(other)


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("What is 10²?", "What is 102?"),
        ("What is 5!", "What is 5?"),
        ("What is 5!?", "What is 5?"),
        ("Is 1½ enough?", "Is 11⁄2 enough?"),
        ("Is it 5 mW?", "Is it 5 MW?"),
        ("Explain cd ..", "Explain cd"),
        ("Welche Maße?", "Welche Masse?"),
        ("What is ℝ?", "What is R?"),
    ],
)
def test_a_repeat_ignores_nothing_that_changes_the_meaning(one, other):
    assert wording(one) != wording(other)


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("Where is order 48211?", "Where is order 48277?", "number"),
        ("Where is order 48211?", "Where is my order?", "number"),
        ("What is 10²?", "What is 102?", "number"),
        ("What is 2 + 2?", "What is 2 * 2?", "number"),
        ("Is -5 cold?", "Is 5 cold?", "number"),
        ("Is 1.5 mg safe?", "Is 15 mg safe?", "number"),
        ("Is seat 12A free?", "Is seat 12B free?", "number"),
        ("Can I take one tablet?", "Can I take two tablets?", "number"),
        ("Are you open on Saturdays?", "Are you open on Sundays?", "number"),
        ("订单48211在哪里", "订单48277在哪里", "number"),
        ("How do I turn on alerts?", "How do I turn off alerts on my phone?", "negation"),
        ("How do I enable alerts?", "How do I turn alerts off?", "negation"),
        ("How do I log in?", "How do I log out?", "negation"),
        ("How do I subscribe?", "How do I unsubscribe?", "negation"),
        ("Why is my card locked?", "Why is my card unlocked?", "negation"),
        ("What should I eat?", "What shouldn’t I eat?", "negation"),
        ("Can I fly with a visa?", "Can I fly without a visa?", "negation"),
        ("Ich habe eine Rechnung", "Ich habe keine Rechnung", "negation"),
        ("Where is order #48211?", "Has order 48211 been sent, please?", ""),
        ("Is the 2nd dose due?", "When is the second dose?", ""),
        ("Where is order ٤٢?", "Where is order 42?", ""),
        ("I can't log in", "I am unable to sign in", ""),
        ("How do I disable alerts on my phone?", "How do I turn off alerts?", ""),
        ("Which one is best?", "Which is the best?", ""),
    ],
)
def test_numbers_and_negations_are_told_apart(one, other, expected):
    assert contrast(one, other) == contrast(other, one) == expected


def test_the_differing_words_are_found_without_their_punctuation():
    assert differing_words("Can I turn OFF alerts?", "can i turn on alerts") == (["OFF"], ["on"])
    assert differing_words("怎么退货？", "怎么付款？") == (["退货"], ["付款"])
    assert differing_words("เปิดกี่โมงครับ", "เปิดกี่โมง") == (["ครับ"], [])
    assert differing_words("मैं चाय पी", "मैं दूध पी") == (["चाय"], ["दूध"])


@given(st.text(max_size=30), st.text(max_size=30))
def test_any_text_has_orderly_differences_and_none_from_itself(one, other):
    assert (differences(one, one), contrast(one, one)) == (([], []), "")
    for text, spans in zip((one, other), differences(one, other), strict=True):
        edges = [0, *(edge for span in spans for edge in span), len(text)]
        assert edges == sorted(edges)
