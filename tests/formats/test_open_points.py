"""What a file leaves open: as data, as a message, and as a question at a terminal."""

import io
import json
import os
import pickle
import re
import select
import shlex
import subprocess
import sys

import pytest

from awns_opt import InputError, examine, read_instance
from awns_opt.core.errors import collected_warnings
from awns_opt.formats.open_points import OpenPointError
from tests.support.cases import DATA, ROOT
from tests.support.changed_sheets import changed_sheets

SHEETS = DATA / "sheets"
FURTHER = [
    "watch,56,50,50,1\nheirloom,44,50,0,inf\n",
    "Estate,draft,March\n,A,B\nx,56,50\ny,44,50\n",
    "Budget,5\nitem,A,B\nx,5,6\ny,1,1\n\nSigned in May\nWitness,1,2\n",
    ",x,y,z\nAlex,56,30,14\nBelle,50,20,30\n",
    "agent,x,y,Total,y\nAlex,56,,56,1\nBelle,50,20,71,2\n",
    "issue,A,B\nHouse,40,20\nCar,30,50\nRevenue,31,30\n",
    "item,A,B\nhouse,300,280\ncar,20,25\nTotal bids,320,305\nboat,7,9\n",
    "item,A,B\nx,9,9\nDebts,,\ncard,1,1\n,,\npiano,2,2\nKeepsakes,,\nring,2,2\n",
    "item,A (60%),B (60%),price,Revenue\nx,9,9,1,1\nEntitlement,70%,70%,,\nShare,50%,50%,,\n",
    "Category,Item,A,B\nAssets,House,300,280\n,Car,20,25\nLiabilities,Bank,150,150\n,Card,5,5\n",
    "Who,Asset,Value\nDana,House,50\nDana,Car,9\nEli,House,40\nEli,Boat,5\nEli,Car,7\n",
    "Wer,Asset,Value,Price\nDana,House,50,1\nDana,Car,9,2\nEli,House,40,3\nEli,Car,7,2\n",
    "item,Value,Goes to\nx,5,Kim\ny,5,\nCan pay,1,\n",
    "Timestamp,Score,Name,House,Car\n2026-03-02 10:14,9,Ann,60,40\n2026-03-02 11:00,9,Bob,70,30",
    "In thousands\nDebts,Value in May (000),Value at the end (000)\nx,9,8\ny,5,6\n",
    "Item,Ann,Bob,Gap,Notes\na,90,70,20,for Ann\nb,45,20,25,\nc,9,7,2,for Bob\n",
]


def examined(data, **options):
    return examine(io.BytesIO(data), **options)


def identity(point):
    return point.source, point.question, re.sub(r", here and in.*| \(also.*", "", point.finding)


def choices_taken(data, options, depth):
    """Takes each choice of each open point, and then some of the points that follow."""
    taken = 0
    for point in examined(data, **options).open_points:
        if options and point.is_basic:
            continue  # It is asked before any other.
        assert point.question.endswith("?") and (point.choices or "; " in str(point)), point
        for choice in point.choices:
            answered = choice.added_to(options)
            after = examined(data, **answered).open_points
            assert identity(point) not in map(identity, after), (data, options, choice)
            misfits = [each for each in after if re.match(r"--|unknown|there is no agent", each.finding)]
            assert [each for each in misfits if not each.choices] == [], (data, options, choice)
            taken += 1
            if depth and point.refuses:
                taken += choices_taken(data, answered, depth - 1)
    return taken


@pytest.mark.parametrize("file", sorted(SHEETS.iterdir()), ids=lambda file: file.name)
def test_each_choice_settles_its_point_in_the_sample_sheets(file):
    reading = examine(file)
    assert bool(choices_taken(file.read_bytes(), {}, 2)) == any(each.choices for each in reading.open_points)


@pytest.mark.parametrize("content", FURTHER)
def test_each_choice_settles_its_point_in_odd_layouts(content):
    assert choices_taken(content.encode(), {}, 3)


@pytest.mark.parametrize("seed", range(4))
def test_each_choice_settles_its_point_in_generated_sheets(seed):
    assert sum(choices_taken(data, {}, 1) for data in changed_sheets(150, seed)) > 300


def test_refusals_and_warnings_are_the_open_points():
    for file in sorted(SHEETS.iterdir()):
        reading = examine(file)
        with collected_warnings() as caught:
            try:
                assert read_instance(file) == reading.instance
                said = []
            except InputError as error:
                assert (reading.instance, reading.open_points[0].refuses) == (None, True)
                said = [str(error).removeprefix(f"{file}: ")]
        assert {*said, *map(str, caught)} == {*map(str, reading.open_points), *reading.warnings}


def test_the_flags_of_a_choice_give_its_reading(awns):
    followed = 0
    for file in sorted(SHEETS.glob("*.csv")):
        for choice in (choice for point in examine(file).open_points[:1] for choice in point.choices):
            expected = examine(file, **choice.options).instance
            out = awns("show", file, "--json", *choice.flags)[1]
            assert (json.loads(out) if out else None) == (expected and expected.to_dict())
            followed += 1
    assert followed > 50


def test_a_name_that_stands_twice_is_given_by_its_place():
    (point,) = examined(b"Item,Ann,Bob\nAnn,5,\ncar,0,5\n").open_points
    assert (point.place, point.choices[1].flags) == ("row 2, column 3", ["--skip", "row 2"])


def test_a_long_list_of_rows_is_cut_short_in_the_message():
    (point,) = examined(
        ("Item,Ann,Bob,Price\nx,1,1,1\n" + "".join(f"y{n},9,9,\n" for n in range(60))).encode()
    ).open_points
    assert (len(point.choices[0].flags), str(point).endswith("and likewise 54 more to confirm that")) == (
        120,
        True,
    )


def test_what_is_no_file_or_no_argument():
    for call, cause in [
        (lambda: examine(SHEETS / "missing.csv"), "cannot read it"),
        (lambda: examine(SHEETS / "tax.csv", colour="red"), "unknown argument 'colour'"),
        (lambda: read_instance(io.StringIO("a,1,2")), "open it with the mode 'rb'"),
        (lambda: read_instance([]), "the list of files is empty"),
    ]:
        with pytest.raises(InputError, match=cause):
            call()


def test_a_refusal_survives_being_sent_to_another_process():
    with pytest.raises(OpenPointError) as caught:
        read_instance(SHEETS / "ranks.csv")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def at_a_terminal(*arguments, answers=(), errors_to_terminal=True):
    """Runs the command with a pseudo-terminal, and types an answer at each prompt."""
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "awns_opt", *map(str, arguments)]
    errors = theirs if errors_to_terminal else subprocess.DEVNULL
    with subprocess.Popen(command, stdin=theirs, stdout=subprocess.PIPE, stderr=errors, cwd=ROOT) as process:
        os.close(theirs)
        shown, typed = b"", 0
        while select.select([ours], [], [], 60)[0]:
            try:
                shown += os.read(ours, 4096)
            except OSError:
                break
            if shown.count(b"Your choice") > typed:
                os.write(ours, answers[typed].encode() if typed < len(answers) else b"\x04")
                typed += 1
        os.close(ours)
        out = process.communicate(timeout=60)[0].decode()
    return process.returncode, out, shown.decode()


def test_the_command_asks_and_then_gives_the_options(awns):
    file = SHEETS / "loan_column.csv"
    code, out, shown = at_a_terminal("solve", file, answers=["9\n", "1\n", "1\n"])
    assert (code, "Jörg 148,500, Bärbel 148,500" in out) == (0, True)
    assert "What does the column 'Restschuld' hold?\r\n  1  Read each amount as a debt that goes" in shown
    flags = shlex.split(re.search("next time, give: (.*)", shown)[1])
    assert flags == ["--encoding", "cp1252", "--column", "secured=Restschuld"]
    assert "--encoding cp1252 --column secured=Restschuld --can-pay" in out
    code, again, shown = at_a_terminal("solve", file, *flags)
    assert (code, again.split("Better plan")[0], "Your choice" in shown) == (
        0,
        out.split("Better plan")[0],
        False,
    )


def test_no_answer_leaves_a_guess_a_warning_and_a_refusal_a_refusal():
    code, _, shown = at_a_terminal("show", SHEETS / "estimates_and_agreed.csv", answers=["\n"])
    assert (code, "Is 'Agreed value' the price" in shown, "warning: column 4" in shown) == (0, True, True)
    code, _, shown = at_a_terminal("show", SHEETS / "ranks.csv", answers=["\n"])
    assert (code, "error: " in shown, "next time" in shown) == (2, True, False)
    assert at_a_terminal("show", SHEETS / "ranks.csv")[0] == 4


@pytest.mark.parametrize(
    ("options", "errors_to_terminal"), [(["--json"], True), (["--no-input"], True), ([], False)]
)
def test_it_does_not_ask_where_nobody_may_answer(options, errors_to_terminal):
    code, _, shown = at_a_terminal(
        "solve", SHEETS / "ranks.csv", *options, errors_to_terminal=errors_to_terminal
    )
    assert (code, "Your choice" in shown) == (2, False)


@pytest.mark.parametrize("agents", [None, "1,2", "2,1"])
@pytest.mark.parametrize(
    "top",
    ["Item,Ann,Bob\nEntitlement,60%,30%", "Item,Ann,Bob\nSplit,66,33", "Item,Ann (60%),Bob (30%)"],
)
def test_shares_that_are_offered_go_to_those_in_whose_columns_they_stand(top, agents):
    def read(**options):
        return examine(io.BytesIO(f"{top}\nHouse,50,45\nCar,30,35\n".encode()), **options)

    choices = [each for point in read(agents=agents).open_points for each in point.choices]
    (offer,) = (each for each in choices if "entitlements" in each.options)
    instance = read(**offer.added_to({"agents": agents})).instance
    shares = {name[:3]: share for name, share in zip(instance.agents, instance.entitlements, strict=True)}
    assert shares["Ann"] == 2 * shares["Bob"]


def test_no_shares_are_offered_while_the_order_of_the_two_is_not_known():
    table = io.BytesIO(b"Item,Ann,Bob\nSplit,60,40\nHouse,lots,45\nCar,30,35\n")
    _, guess = examine(table, agents="Bob,Ann").open_points
    assert [choice.flags[0] for choice in guess.choices] == ["--keep"]


@pytest.mark.parametrize(
    ("top", "options"),
    [
        ("Item,Ann,Bob,Cy\nMy share,60,,40", {"agents": "Bob,Cy"}),
        ("Item,Ann,Bob,Cy\nMy share,60,,40", {}),
        ("Item,Ann,Bob,Price\nMy share,,60,40", {}),
    ],
)
def test_numbers_in_other_columns_are_not_offered_as_the_shares_of_the_two(top, options):
    points = examine(io.BytesIO(f"{top}\nHouse,900,800,700\nCar,50,70,60\n".encode()), **options).open_points
    (point,) = (each for each in points if "not as the shares" in each.finding)
    assert [choice.flags[0] for choice in point.choices] == ["--keep"]


@pytest.mark.parametrize(("agents", "shares"), [("Ann,Cy", "60:40"), ("Cy,Ann", "40:60")])
def test_of_three_people_the_chosen_two_are_offered_their_own_shares(agents, shares):
    table = io.BytesIO(b"Item,Ann,Bob,Cy\nMy share,60,,40\nHouse,900,800,700\nCar,50,70,60\n")
    choices = [each for point in examine(table, agents=agents).open_points for each in point.choices]
    assert [each.options["entitlements"] for each in choices if "entitlements" in each.options] == [shares]
