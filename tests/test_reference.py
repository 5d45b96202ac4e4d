"""Every public name has a full docstring and a place in the reference. Its examples run as doctests."""

import dataclasses
import enum
import inspect
import re
import typing
from functools import cached_property

import pytest
from numpydoc.docscrape import NumpyDocString

import awns_opt
import awns_opt.models
import awns_opt.study
import awns_opt.typing
from awns_opt.study.generators.cultures import CULTURE_DRAWS
from awns_opt.study.settings import Settings
from awns_opt.typing import Culture, Goal, StudyOptions
from tests.support.cases import ROOT

PUBLIC = {
    name: getattr(module, name)
    for module in (awns_opt, awns_opt.models, awns_opt.study, awns_opt.typing)
    for name in module.__all__
}
CLASSES = {name: each for name, each in PUBLIC.items() if inspect.isclass(each) and each is not StudyOptions}
MEMBERS = {
    f"{name}.{member}": getattr(cls, member)
    for name, cls in CLASSES.items()
    if cls is not Goal
    for base in cls.__mro__
    if base.__module__.startswith("awns_opt")
    for member in vars(base)
    if not member.startswith("_")
}
FUNCTIONS = {
    name: each
    for name, each in (PUBLIC | MEMBERS).items()
    if inspect.isfunction(each) or inspect.ismethod(each)
}


def documented(thing, section):
    """The names in a section of the docstring that have a description."""
    return [
        entry.name or entry.type for entry in NumpyDocString(inspect.getdoc(thing))[section] if entry.desc
    ]


def parameters_of(function):
    return [
        f"**{name}" if parameter.kind is parameter.VAR_KEYWORD else name
        for name, parameter in inspect.signature(function).parameters.items()
        if name != "self"
    ]


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_has_its_parameters_its_result_and_an_example(name):
    function = FUNCTIONS[name]
    assert documented(function, "Parameters") == parameters_of(function)
    returns_something = inspect.signature(function).return_annotation not in (None, "None")
    assert bool(documented(function, "Returns")) == returns_something
    assert ">>>" in "".join(NumpyDocString(inspect.getdoc(function))["Examples"])
    assert name in MEMBERS or "InputError" in documented(function, "Raises")


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_has_its_fields_and_an_example(name):
    cls = CLASSES[name]
    if dataclasses.is_dataclass(cls):
        fields = [field.name for field in dataclasses.fields(cls)]
    elif issubclass(cls, enum.Enum):
        fields = list(cls.__members__)
    else:
        fields = list(inspect.get_annotations(cls))
        if "__init__" in vars(cls):
            assert documented(cls, "Parameters") == parameters_of(cls)
    assert {field for field in fields if not field.startswith("_")} <= set(documented(cls, "Attributes"))
    assert ">>>" in "".join(NumpyDocString(cls.__doc__)["Examples"])


def test_every_property_says_what_it_is():
    properties = {
        name: each for name, each in MEMBERS.items() if isinstance(each, property | cached_property)
    }
    assert "Plan.standing" in properties
    assert [name for name, each in properties.items() if not each.__doc__] == []


def test_every_public_name_is_in_the_reference():
    reference = (ROOT / "docs" / "reference.rst").read_text(encoding="utf-8")
    assert set(re.findall(r"^\.\. auto\w+:: (?:[\w.]+\.)?(\w+)", reference, re.MULTILINE)) == set(PUBLIC)


def test_the_options_of_a_study_are_typed_and_documented_as_they_are_read():
    options = [name for name in parameters_of(Settings.read) if name != "generated"]
    assert list(StudyOptions.__annotations__) == options
    assert documented(awns_opt.study.run_study, "Other Parameters") == options
    assert typing.get_args(Culture) == tuple(CULTURE_DRAWS)


def test_a_signature_shows_short_aliases_that_an_editor_can_complete():
    assert "problem: 'Problem' = 'rho'" in str(inspect.signature(awns_opt.solve))
    choices = {name: typing.get_args(hint) for name, hint in typing.get_type_hints(awns_opt.solve).items()}
    assert choices["plans"] == ("aw", "cut", "any")
    assert {"auto", "fptas-paper"} < set(choices["method"])
