"""Writing an instance, so that it reads back the same and nothing is lost."""

import zipfile

import pytest

from awns_opt import InputError, InputWarning, Instance, read_instance, write_instance
from awns_opt.core import files
from tests.support.cases import estate, known
from tests.support.sheets import SHEET

AWKWARD = Instance(
    ["1/3", 1.125, 1200],
    [0.001, "2/7", 1200],
    prices=[1, 0, 0.5],
    costs=[1, "inf", 0],
    items=["=SUM(A1)", 'a, "b"; c', "'+1"],
    agents=["@Zoë", "-Ben"],
    budget=1,
)


@pytest.mark.parametrize("suffix", [".json", ".csv", ".tsv", ".xlsx"])
@pytest.mark.parametrize("instance", [estate(), known("thirds"), known("all-zero"), AWKWARD], ids=repr)
def test_what_is_written_reads_back(instance, suffix, tmp_path):
    path = tmp_path / f"a{suffix}"
    if suffix == ".json":
        write_instance(instance, path)
        assert read_instance(path) == instance
    else:
        with pytest.warns(InputWarning, match="no place for the budget"):
            write_instance(instance, path)
        assert read_instance(path, budget=instance.budget) == instance


def test_a_written_table_runs_no_formula(tmp_path):
    write_instance(AWKWARD, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text().startswith("item,'@Zoë,'-Ben,price,cost\n'=SUM(A1),")
    write_instance(AWKWARD, tmp_path / "a.xlsx")
    assert b"<f>" not in zipfile.ZipFile(tmp_path / "a.xlsx").read(SHEET)


def test_a_table_that_would_be_misread_is_not_written(tmp_path):
    with pytest.raises(InputError, match=r"write \.json"):
        write_instance(Instance([1, 1], [1, 1], items=["x", "Total"]), tmp_path / "a.csv")
    assert not list(tmp_path.iterdir())


def test_a_failed_write_leaves_the_old_file_whole(tmp_path):
    (tmp_path / "a.json").write_text("old")
    with pytest.raises(InputError, match="No space"), files.replacing(tmp_path / "a.json") as draft:
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a.json", "old")]
