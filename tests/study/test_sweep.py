"""A study's rows do not depend on the way by which they were found."""

import csv
import random

import pytest

from awns_opt.study import CULTURES, folder, modes, open_study, run_study, worker
from awns_opt.study.rows import COLUMNS
from awns_opt.study.settings import Settings
from awns_opt.study.sources import Source, Sources


def columns(rng, count, items, top):
    return [
        tuple(rng.choice([0, *rng.choices(range(top + 1), k=3)]) for _ in range(items)) for _ in range(count)
    ]


def swept_and_apart(sources, settings, monkeypatch):
    """The second has an `Instance` for each mode, and a solve for each budget."""
    with monkeypatch.context() as patch:
        patch.setattr("awns_opt.api.budgets.run_exactly", None)
        swept = worker.run_sources(sources, settings)
    monkeypatch.setattr(modes, "_on_one_scale", lambda *_: None)
    monkeypatch.setattr("awns_opt.api.budgets.can_sweep", lambda goods: False)
    return swept, worker.run_sources(sources, settings)


@pytest.mark.parametrize(
    "options",
    [
        {"items": "11-13", "count": 7, "modes": "avg/avg,max/min", "problems": "rho,nash"},
        {"items": "1-8", "count": 21, "problems": "d,rho", "budgets": "0,0.4,333.34,1000/3,1e30,inf"},
        {"items": "3-6", "count": 7, "modes": "min/min,min/avg", "all_pairs": True},
        {"items": "3-8", "count": 7, "problems": "rho,maximin", "plans": "cut", "budgets": "0,300"},
        {"items": "3-8", "count": 7, "problems": "d-c,rho-c", "max_d": 20, "max_rho": 1.05, "budgets": "500"},
        {
            "items": "3-8",
            "count": 7,
            "problems": "rho,nash",
            "entitlements": "2:1",
            "money_rates": "1:3",
            "budgets": "0,400",
        },
    ],
)
def test_a_sweep_and_single_solves_write_the_same_rows(options, monkeypatch):
    settings = Settings.read(generated=True, cultures=CULTURES, **options)
    swept, apart = swept_and_apart([*Sources({}, settings).starting_at(0)], settings, monkeypatch)

    def what_no_tie_changes(outputs):
        rows = csv.DictReader("".join(each.results for each in outputs).splitlines(), COLUMNS)
        left_to_ties = {"welfare1", "welfare2", "envy1", "envy2", "envy_free", "ef1"}
        return [{name: text for name, text in row.items() if name not in left_to_ties} for row in rows]

    assert what_no_tie_changes(swept) == what_no_tie_changes(apart) != []
    assert [each.notes for each in swept] == [each.notes for each in apart]


def test_both_give_a_file_the_same_rows_and_notes(monkeypatch):
    source = Source('a, "b".instance', b"2 4\n\n5 3 0 2\n5 1 1 9\n\n1 1 1 1\n")
    swept, apart = swept_and_apart([source], Settings.read(generated=False), monkeypatch)
    assert swept == apart
    assert swept[0].notes.count("the totals differ") == 2


def leaves(tree, path=()):
    if not isinstance(tree, dict):
        return {path: tree}
    return {
        where: leaf for name, branch in tree.items() for where, leaf in leaves(branch, (*path, name)).items()
    }


def test_a_summary_does_not_depend_on_how_much_is_read_at_once(tmp_path, monkeypatch):
    files = tmp_path / "files"
    files.mkdir()
    for seed, name in enumerate(["a", "b,c", "d", "e,avg,avg,"]):
        rows = "\n".join(" ".join(map(str, row)) for row in columns(random.Random(seed), 3, 5, 50))
        (files / f"{name}.instance").write_text(f"3 5\n\n{rows}\n\n1 1 1 1 1\n")
    whole = run_study(
        files, out=tmp_path / "out", problems="rho,nash", all_pairs=True, budgets="0,40", jobs=1
    )
    monkeypatch.setattr(folder, "_BYTES_AT_ONCE", 700)
    assert whole.summary["instances"] == 4
    assert leaves(open_study(whole.folder).summary) == pytest.approx(leaves(whole.summary))
    assert list(whole.map_points()) == list(folder.map_points(whole.rows()))
