"""What each step of the page shows. A module here prepares what the template of its name prints."""

from functools import cache

import jinja2

from awns_opt.core.display.text import printable
from awns_opt.formats.source import MAX_BYTES
from awns_opt.web.guard import TOO_LARGE
from awns_opt.web.screens import choose, home, table, terms, values
from awns_opt.web.screens.parts import Question, sentence
from awns_opt.web.session import Session, Step

_STEPS = {
    Step.START: "Start",
    Step.TABLE: "Check the table",
    Step.VALUES: "Values in turn",
    Step.CHOOSE: "Choose a plan",
    Step.HOME: "Take it home",
}
_SCREENS = {
    Step.TABLE: table.TableScreen,
    Step.VALUES: values.ValuesScreen,
    Step.CHOOSE: choose.ChooseScreen,
    Step.HOME: home.HomeScreen,
}


def page_html(session: Session) -> str:
    step, turns = Step.VALUES if session.turns else session.step, session.turns
    return (
        _environment()
        .get_template(f"{step}.html.jinja")
        .render(
            session=session,
            step=step,
            steps=_STEPS,
            # The page takes the focus to its heading whenever this changes.
            place=f"turn {len(turns.waiting)} {turns.has_begun}" if turns else step,
            screen=_SCREENS[step](session) if step in _SCREENS else None,
            terms=terms.Terms(session) if step in (Step.TABLE, Step.CHOOSE) else None,
            opening=session.opening and Question.of(session.opening.point, hides_values=False),
            problem=session.problem and sentence(session.problem),
            most_bytes=MAX_BYTES,
            too_large=sentence(f"the file cannot be opened: {TOO_LARGE}"),
        )
    )


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.PackageLoader("awns_opt.web"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=lambda value: printable(value) if type(value) is str else value,
        trim_blocks=True,
        lstrip_blocks=True,
    )
