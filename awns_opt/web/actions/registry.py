"""The actions by name, and the check that a request asks for one of them."""

import inspect
import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any, get_origin

from awns_opt.core.errors import InputError, quote, require_choice
from awns_opt.formats.options import are_reading_options
from awns_opt.web.session import Session

_ACTIONS: dict[str, Callable[..., None]] = {}


def action(function: Callable[..., None]) -> Callable[..., None]:
    _ACTIONS[function.__name__] = function
    return function


def action_in(message: object) -> Callable[[Session], None]:
    """The action that a request asks for. A `ValueError` says that the page cannot have sent it."""
    if not isinstance(message, dict) or not isinstance(name := message.get("action"), str):
        raise ValueError("a request needs an action")
    require_choice(name, _ACTIONS, "action")
    arguments = {key: value for key, value in message.items() if key != "action"}
    _, *parameters = inspect.signature(_ACTIONS[name]).parameters.values()
    kinds = {each.name: get_origin(each.annotation) or each.annotation for each in parameters}
    if {key: type(value) for key, value in arguments.items()} != kinds:
        raise ValueError(f"the action {name} takes {', '.join(kinds) or 'nothing'}")
    if not all(isinstance(text, str) for text in arguments.get("fields", {}).values()):
        raise ValueError("the fields of a form are texts")
    return partial(_ACTIONS[name], **arguments)


def entered(fields: dict[str, str], name: str) -> str:
    """What a field of a form holds. A list gives a name as JSON, since HTML cannot hold every character."""
    value = fields.get(name, "")
    with suppress(ValueError):
        if value.startswith('"'):
            return str(json.loads(value))
    return value.strip()


def checked_options(options: dict[str, Any]) -> dict[str, Any]:
    if not are_reading_options(options):
        raise InputError(f"{quote(options)} are no options for reading a table")
    return options
