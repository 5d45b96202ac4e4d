"""Reading an instance of fairpyx by its methods, without importing it."""

from typing import Any

from awns_opt.core.errors import InputError, quote
from awns_opt.core.inputs.labels import Labelled


def is_fairpyx(given: object) -> bool:
    return all(hasattr(given, name) for name in ("agents", "items", "agent_item_value"))


def fairpyx_values(source: Any, agent: object) -> Labelled:
    """One agent's values. A limit on who may get what is refused, since a plan could break it."""
    items = list(source.items)

    def ask(method: str, about: object, default: Any) -> Any:
        try:
            return getattr(source, method)(about) if hasattr(source, method) else default
        except LookupError:
            raise InputError(f"the fairpyx instance has no {method} for {quote(about)}") from None

    for item in items:
        if (copies := ask("item_capacity", item, 1)) != 1:
            raise _refusal(f"the item {quote(item)} has a capacity of {copies}, but each item exists once")
        if ask("item_conflicts", item, ()):
            raise _refusal(f"the item {quote(item)} has conflicts, but any items may go together")
    weight = sum(ask("item_weight", item, 1) for item in items)
    for method, name, needed in (
        ("agent_capacity", "capacity", len(items)),
        ("agent_target_weight", "target weight", weight),
    ):
        if (limit := ask(method, agent, needed)) < needed:
            raise _refusal(f"{quote(agent)} has a {name} of {limit}, but an agent may get all {needed}")
    if ask("agent_conflicts", agent, ()):
        raise _refusal(f"{quote(agent)} has conflicts; use assigned to give an item to the other")
    if getattr(source, "categories_capacities", None):
        raise _refusal("it has category capacities, but any items may go together")
    try:
        values = [source.agent_item_value(agent, item) for item in items]
    except LookupError:
        raise InputError(f"the fairpyx instance lacks a value of {quote(agent)} for some item") from None
    return Labelled.of(items, values, "the items")


def fairpyx_entitlements(source: Any, agents: list[object]) -> list[Any] | None:
    if not hasattr(source, "agent_entitlement"):
        return None
    try:
        return [source.agent_entitlement(agent) for agent in agents]
    except LookupError:
        raise InputError("the fairpyx instance lacks the entitlement of an agent") from None


def _refusal(cause: str) -> InputError:
    return InputError(f"the fairpyx instance cannot be honoured: {cause}")
