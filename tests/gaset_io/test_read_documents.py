"""FAQs as Word files, web pages, .qna files and Dialogflow agents."""

import json

import pytest

from gaset_io.errors import InputError
from tests.exports import PAIRS
from tests.files import read, rows_of, text_file, zip_file


def each(layout):
    return "".join(layout.format(q=q, a=a) for q, a in PAIRS)


def page(body):
    around = "<nav><h2>Lost?</h2><p>Go home.</p></nav><script>fetch('/x')</script>"
    text = f"<!doctype html><title>Help</title>{around}<h1>Help</h1><p>Ask away.</p>{body}"
    return text_file(f"{text}<footer>All rights reserved.</footer>", "faq.html")


def word(body, start=""):
    space = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
    xml = f'{start}<w:document xmlns:w="{space}"><w:body>{body}</w:body></w:document>'
    return zip_file(text_file(xml, "word/document.xml"), name="faq.docx")


def paragraph(text, style="", run=""):
    return f"<w:p><w:pPr>{style}</w:pPr><w:r><w:rPr>{run}</w:rPr><w:t>{text}</w:t></w:r></w:p>"


ROW = f"<w:tr><w:tc>{paragraph('{q}')}</w:tc><w:tc>{paragraph('{a}')}</w:tc></w:tr>"
HEADING = paragraph("{q}", '<w:pStyle w:val="Heading2"/>')
ITEMS = [{"name": q, "acceptedAnswer": {"@type": "Answer", "text": a}} for q, a in PAIRS]
DATA = json.dumps({"@type": "FAQPage", "mainEntity": ITEMS})
DOCUMENTS = [
    page(each("<h2>{q}</h2><p>{a}")),
    page(each("<h2>Topic</h2><h3>{q}</h3><div><p>{a}</p><button>Helpful</button></div>")),
    page(each("<details><summary>{q}</summary>{a}</details>") + "<p>Or ring us.</p>"),
    page(f"<dl>{each('<dt>{q}<dd>{a}')}</dl><p>Or ring us.</p>"),
    page(each('<button class="accordion">{q}</button><div class="panel" hidden>{a}</div>')),
    page(each('<div class="faq-question">{q} <span>+</span></div><div>{a}</div>')),
    page(each("<p><b>{q}</b><br>{a}</p>")),
    page(f"<table><tr><th>Question<th>Answer{each('<tr><td>{q}<td><p>{a}</p>')}</table>"),
    page(f'<script type="application/ld+json">{DATA}</script>'),
    word(each(HEADING + paragraph("{a}"))),
    word(each(paragraph("{q}", run="<w:b/>") + paragraph("{a}"))),
    word(each(paragraph("Q: {q}") + paragraph("A: {a}"))),
    word(f"<w:tbl>{each(ROW)}</w:tbl>"),
]


@pytest.mark.parametrize("file", DOCUMENTS)
def test_a_document_gives_its_pairs(file):
    assert rows_of(file) == PAIRS


def test_a_heading_or_a_table_inside_an_answer_belongs_to_it():
    file = page(each("<h2>{q}</h2><p>{a}</p><h3>Prices</h3><table><tr><td>Day<td>20</table>"))
    assert rows_of(file) == [(q, f"{a}\nPrices\nDay 20") for q, a in PAIRS]


def test_a_word_file_reads_no_other_file(tmp_path):
    (secret := tmp_path / "secret.txt").write_text("swordfish")
    start = f'<!DOCTYPE d [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    assert rows_of(word(each(HEADING + paragraph("{a}&e;")), start)) == PAIRS


@pytest.mark.parametrize(
    ("file", "cause"),
    [
        (page("<p>Nothing is asked here.</p>"), "no questions with answers"),
        (page("<div>" * 500), "nested 100 deep"),
        (word("<w:sdt><w:sdtContent>" * 900 + "</w:sdtContent></w:sdt>" * 900), "nested 100 deep"),
        (word(" " * 21 * 2**20), "20 MB"),
        (word("<w:p>"), "damaged"),
    ],
)
def test_other_documents_are_refused(file, cause):
    with pytest.raises(InputError, match=cause):
        read(file)


WORDINGS = [(wording, a) for q, a in PAIRS for wording in (q, f"So: {q}")]
QNA = text_file(
    each(
        '> !# @qna.pair.source = web\r\n<a id = "1"></a>\r\n## ? {q}\r\n- So: {q}\r\n\r\n'
        "**Filters:**\r\n- town = York\r\n\r\n```markdown\r\n{a}\r\n```\r\n"
        "**Prompts:**\r\n- [More](#2)\r\n"
    ),
    "shop.qna",
)


def dialogflow():
    files = {"agent.json": {"language": "en"}}
    for n, (q, a) in enumerate(PAIRS):
        messages = [{"lang": "de", "speech": "Ja."}, {"lang": "en", "speech": [a, "Maybe."]}]
        files[f"intents/{n}.json"] = {"name": f"i{n}", "responses": [{"messages": messages}]}
        phrases = [[{"text": q}], [{"text": "So: "}, {"text": q, "meta": "@sys.any"}]]
        files[f"intents/{n}_usersays_en.json"] = [{"data": parts} for parts in phrases]
    return zip_file(*(text_file(json.dumps(value), name) for name, value in files.items()))


@pytest.mark.parametrize("file", [QNA, dialogflow()])
def test_each_wording_is_a_row(file):
    assert rows_of(file) == WORDINGS


def run(text, look=""):
    return f"<w:r><w:rPr>{look}</w:rPr><w:t>{text}</w:t></w:r>"


@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("It takes <del>3</del>5 days.", "It takes 5 days."),
        ('It takes <u style="text-decoration: line-through">3</u>5 days.', "It takes 5 days."),
        ("It is 10<sup>3</sup> kg on the 1<sup>st</sup>.", "It is 10³ kg on the 1st."),
        ("Press <button>Book</button> twice. <button>Copy</button>", "Press Book twice."),
        (f'<img src="data:image/png;base64,{"A" * 21 * 2**20}">See it.', "See it."),
        (f'<img alt="{"far " * 3 * 2**20}">See it.', "See it."),
        ("<table><tr><td>Tall?</td><td>L</td></tr><tr><td>Short?</td><td>S</td></tr></table>",
         "Tall? L\nShort? S"),
    ],
    ids=["struck", "styled", "raised", "button", "image", "long attribute", "table"],
)  # fmt: skip
def test_a_page_reads_as_it_is_shown(written, shown):
    file = page(f"<h2>And this?</h2><div>{written}</div>{each('<h2>{q}</h2><p>{a}</p>')}")
    assert rows_of(file) == [("And this?", shown), *PAIRS]


@pytest.mark.parametrize(
    ("middle", "shown"),
    [
        (run("3", "<w:strike/>"), "5"),
        (run("3", "<w:dstrike/>"), "5"),
        (run("3", "<w:vanish/>"), "5"),
        (f"<w:del>{run('3')}</w:del><w:ins>{run('1')}</w:ins>", "15"),
        (run("3", '<w:strike w:val="0"/>'), "35"),
        (run("3", '<w:vertAlign w:val="superscript"/>'), "³5"),
        (run("&lt;b&gt;"), "<b>5"),
    ],
)
def test_a_word_file_reads_as_it_stands(middle, shown):
    first = HEADING.format(q="How long?") + f"<w:p>{middle}{run('5 days.')}</w:p>"
    rest = each(HEADING + paragraph("{a}"))
    assert rows_of(word(first + rest)) == [("How long?", f"{shown} days."), *PAIRS]


def test_a_table_of_questions_may_stand_under_a_title_that_asks():
    rows = each("<tr><td>{q}</td><td>{a}</td></tr>")
    assert rows_of(page(f"<h2>Questions?</h2><table>{rows}</table><h2>Stuck?</h2>Ring.")) == PAIRS
