"""Each public class explains itself."""

import doctest
import inspect
import re

import pytest

import gaset_core

PUBLIC = {name: getattr(gaset_core, name) for name in gaset_core.__all__}
# Algorithm1 is kept to one screen, and SimplePolicy has the parameters and the example for it.
CLASSES = [name for name in PUBLIC if inspect.isclass(PUBLIC[name]) and name != "Algorithm1"]


@pytest.mark.parametrize("name", CLASSES)
def test_its_example_runs_and_prints_its_state(name):
    example = doctest.DocTestParser().get_doctest(PUBLIC[name].__doc__, PUBLIC, name, None, 0)
    assert any(re.match(f"<?({name}|PayWhenFar)[(:]", step.want) for step in example.examples)
    assert doctest.DocTestRunner().run(example).failed == 0


@pytest.mark.parametrize("name", sorted(set(CLASSES) - {"Decision", "Trace"}))  # those are results
def test_it_lists_its_parameters_in_order(name):
    listed = re.findall(r"^    (\w[\w, ]*): ", inspect.getdoc(PUBLIC[name]), re.MULTILINE)
    assert ", ".join(listed) == ", ".join(inspect.signature(PUBLIC[name]).parameters)
