"""Every public name is documented, with each argument and an example that runs."""

import doctest
import inspect
import re

import pytest

import degtree_core as dt
from docs.make_reference import PAGE, parameters, public, reference

PUBLIC = {name: thing for _, name, thing in public()}


@pytest.mark.parametrize("name", PUBLIC)
def test_the_docstring_gives_each_argument_and_an_example(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(thing := PUBLIC[name])
    described = re.findall(r"^ {4}\**(\w+): \S", text.partition("Args:")[2], re.MULTILINE)
    wanted = [one.name for one in parameters(thing)]
    assert described[: len(wanted)] == wanted
    scope = {**vars(inspect.getmodule(thing) or dt), "dt": dt} if callable(thing) else {"dt": dt}
    examples = doctest.DocTestParser().get_doctest(text, scope, name, None, None)
    assert examples.examples or not callable(thing)
    assert not doctest.DocTestRunner().run(examples).failed


def test_solve_describes_every_option():
    options = {option.name for one in dt.ALGORITHMS.values() for option in one.options}
    assert [name for name in options if f"`{name}`" not in dt.solve.__doc__] == []


def test_the_reference_is_up_to_date():
    assert PAGE.read_text("utf-8") == reference(), "run docs/make_reference.py"
