"""Rasa's training data."""

import pytest

from gaset_io.errors import InputError
from tests.files import read, rows_of, text_file

RASA = """version: "3.1"
nlu:
- intent: track
  examples: |
    - where is my [parcel](item)
    - is it in [Oslo]{"entity": "city", "role": "to"} yet?
- synonym: parcel
  examples: |
    - package
- lookup: city
  examples: |
    - Oslo
- regex: order
  examples: |
    - \\d{5}
- intent: no
  examples:
  - text: |
      not [that][{"entity": "a"}, {"entity": "b"}] one [sic]
    metadata:
      sentiment: neutral
"""


@pytest.mark.parametrize("name", ["nlu.yml", "pasted rows"])
def test_rasas_examples_are_labelled_questions(name):
    assert read(text_file(RASA, name)).basis == "labels"
    assert rows_of(text_file(RASA, name)) == [
        ("where is my parcel", "track"),
        ("is it in Oslo yet?", "track"),
        ("not that one [sic]", "no"),
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("stories: []", "no intents"), ("nlu: [", "as YAML"), ("[" * 99 + "]" * 99, "32 deep")],
)
def test_other_yaml_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text_file(text, "data.yml"))
