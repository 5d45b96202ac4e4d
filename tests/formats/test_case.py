"""A case holds the tables and every option, and means what they meant."""

import io
import json
from dataclasses import replace

import pytest

from awns_opt import InputError, Instance, examine, read_instance, solve, write_instance
from awns_opt.core.problems import Goal
from awns_opt.formats.case import case_in
from awns_opt.formats.new_case import file_of, new_case
from awns_opt.formats.parsing import FileContent, parse
from awns_opt.formats.reading import opened
from tests.support.cases import DATA, EXAMPLES
from tests.support.changed_sheets import changed_sheets
from tests.support.outputs import follow

SHEETS = DATA / "sheets"
SAMPLE = DATA / "case_format_1.json"


def outcome(reading):
    return reading.instance, [point for point in reading.open_points if "UTF-8" not in point.finding]


def saved(case, folder):
    (path := folder / "ours.case.json").write_text(case.text())
    return path


@pytest.mark.parametrize("file", sorted(SHEETS.iterdir()), ids=lambda file: file.name)
def test_the_case_of_a_sheet_reads_like_the_sheet(file):
    case = new_case(opened(file), {})
    assert case_in([file_of(case)]) == case
    assert outcome(examine(file_of(case))) == outcome(examine(file))


def test_generated_sheets_too():
    for data in changed_sheets(200, seed=9):
        try:
            case = new_case([FileContent("a.csv", data)], {})
        except InputError:
            assert examine(io.BytesIO(data)).instance is None
        else:
            assert outcome(examine(file_of(case))) == outcome(examine(io.BytesIO(data))), data


@pytest.mark.parametrize(
    ("files", "options"),
    [
        ([SHEETS / "dana.csv", SHEETS / "eli.csv"], {"price": "min"}),
        ([EXAMPLES / "partition.json"], {}),
        ([EXAMPLES / "three_heirs.instance"], {"agents": "1,3", "price": "avg"}),
        ([EXAMPLES / "divorce.csv"], {"divisible": {"Boat": "4"}, "assigned": {"Car": "Pat"}}),
        ([SHEETS / "loan_column.csv"], {"encoding": "cp1252", "columns": {"secured": ["Restschuld"]}}),
    ],
)
def test_other_formats_and_options(files, options):
    assert read_instance(file_of(new_case(opened(files), options))) == read_instance(files, **options)


@pytest.mark.parametrize(
    "instance",
    [
        Instance([1, 2, 3], [1, 2, 3], items=["=a", "b", "Total"], agents=["Ann", "Bob"]),
        Instance([6, -4], [5, "-1/3"], prices=[5, 0], budget=3, point_value=2, money_rates=(1, 2), cash=7),
    ],
)
def test_an_instance_is_typed_out_whole(instance, tmp_path):
    write_instance(instance, tmp_path / "a.json")
    assert read_instance(file_of(new_case(opened(tmp_path / "a.json"), {}))) == instance


def test_the_stored_sample(awns):
    instance = read_instance(SAMPLE)
    assert (instance.agents, instance.can_pay, instance.assigned) == (
        ("Dana", "Eli"),
        (40_000, 0),
        {"Piano": "Eli", "Pension": "Eli"},
    )
    solution = json.loads(awns("solve", SAMPLE, "--json")[1])
    assert (solution["problem"], solution["plans"]) == ("nash", "any")
    assert solution["plan"] == solve(instance, "nash", plans="any").plan.to_dict()


def test_options_are_added_to_those_of_a_case(tmp_path):
    own = {"skip": ["Car"], "tax": {"Pension": "20%"}, "divisible": {"Boat": "4"}, "budget": "0"}
    file = saved(new_case(opened(EXAMPLES / "divorce.csv"), own), tmp_path)
    more = {"tax": {"Boat": "10%"}, "divisible": ["Pension"], "budget": 2}
    both = {"skip": "Car", "tax": {"Pension": "20%", "Boat": "10%"}, "divisible": {"Boat": 4, "Pension": 100}}
    assert read_instance(file, **more) == read_instance(EXAMPLES / "divorce.csv", **both, budget=2)


def test_assignments_replace_those_of_a_case_in_the_page_as_in_the_command():
    again = new_case(opened(SAMPLE), {"assigned": {"Honda": "Dana"}})
    assert read_instance(file_of(again)) == read_instance(SAMPLE, assigned={"Honda": "Dana"})


def test_the_command_line_states_a_whole_problem_or_none(awns, tmp_path):
    case = replace(new_case(opened(EXAMPLES / "both_worse.csv"), {}), goal=Goal("nash", "any"))
    file = saved(case, tmp_path)
    solution = json.loads(awns("solve", file, "--problem", "rho", "--json")[1])
    assert (solution["problem"], solution["plans"]) == ("rho", "aw")
    assert "--can-pay 0:7 --problem rho" in (out := awns("solve", file, "--problem", "rho")[1])
    assert follow(awns, out, "Buy-out")[0]["welfare"] == ["79", "79"]
    (tmp_path / "saved.json").write_text(awns("solve", file, "--json")[1])
    assert awns("verify", file, tmp_path / "saved.json")[0] == 0


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_case_that_another_program_saved_again(encoding, read):
    assert read(SAMPLE.read_text().encode(encoding), "a.json") == read_instance(SAMPLE)


def test_an_instance_may_have_an_item_called_tables(read):
    assert read('{"u1": [1], "u2": [1], "items": ["tables"]}', "a.json").items == ("tables",)
    assert read('Item,A,B\n"tables",1,1\n').items == ("tables",)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"format": 2}, "a case of format 2; this version reads 1"),
        ({"colour": 1}, "unknown key 'colour'"),
        ({"tables": []}, "needs a list of tables"),
        ({"tables": [{"title": "a", "rows": ["x"]}]}, "table 1 needs a title, and a list of rows"),
        ({"tables": [{"title": "a", "rows": [["x", 5]]}]}, "table 1, row 1: 5 is no cell"),
        ({"tables": [{"title": "a", "rows": [[{"text": "x", "flag": "red"}]]}]}, "is no cell"),
        ({"tables": [{"title": "a", "rows": []}]}, "the table 'a' is empty"),
        ({"tables": [{"title": "a", "rows": []}] * 2}, "the same title"),
        ({"reading": {"skip": [1]}}, "does not hold options"),
        ({"reading": {"sheet": "Notes"}}, "there is no sheet 'Notes'"),
        ({"promised": ["Piano"]}, "'promised' must map"),
        ({"goal": {"problem": "luck"}}, "unknown problem 'luck'"),
        ({"goal": {"method": "milp"}}, "the goal must hold options"),
        ({"values_hidden": "no"}, "values_hidden must be true or false"),
    ],
)
def test_a_damaged_case(change, cause, read):
    with pytest.raises(InputError, match=cause):
        read(json.dumps(json.loads(SAMPLE.read_text()) | change), "a.json")


def test_a_study_takes_no_case():
    with pytest.raises(InputError, match="it is a case of awns serve"):
        parse(SAMPLE.read_bytes(), SAMPLE.name)
