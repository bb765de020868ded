"""Convert the lessons' LaTeX to MathML, for the file for a class. Run it after editing a formula.

Usage: python -m scripts.make_formulas
"""

import json

from latex2mathml.converter import convert

from gaset.web.demo.tour import MARKED, MATHML
from gaset.web.lessons import LESSONS


def main() -> None:
    converted = {
        found[0]: convert(found[found.lastgroup], display=found.lastgroup)
        for lesson in LESSONS.values()
        for found in MARKED.finditer(lesson.formula)
        if found.lastgroup in ("block", "inline")
    }
    MATHML.write_text(json.dumps(converted, indent=0) + "\n", "utf-8")


if __name__ == "__main__":
    main()
