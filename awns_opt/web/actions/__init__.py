"""All that a person can do on the page. A control sends the name of an action, with its arguments.

A field adds its `value`, and a form its `fields`.
"""

# Importing a module registers its actions.
from awns_opt.web.actions import choose, navigation, start, table, terms, values  # noqa: F401
from awns_opt.web.actions.registry import action_in

__all__ = ["action_in"]
