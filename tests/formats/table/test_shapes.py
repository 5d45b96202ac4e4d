"""Long tables are read by looking closely at few rows. That must give what a look at every row gives."""

import warnings

import pytest

from awns_opt import InputError, read_instance
from awns_opt.formats.parsing import parse
from awns_opt.formats.table.cells.shapes import ShapeIndex
from tests.support.changed_sheets import changed_sheets


def outcome(data, **options):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        try:
            table = parse(data, "sheet.csv", **options)
        except InputError as error:
            return str(error)
    return table, table.origin, [str(each.message) for each in said]


def test_looking_at_every_text_changes_nothing(monkeypatch):
    sheets = [*changed_sheets(600)]
    sifted = [*map(outcome, sheets)]
    assert 200 < sum(isinstance(each, tuple) for each in sifted) < 550
    monkeypatch.setattr(
        ShapeIndex, "where", lambda self, test: [row for row, text in enumerate(self._texts) if test(text)]
    )
    monkeypatch.setattr(ShapeIndex, "non_plain", property(lambda self: range(len(self._texts))))
    assert [*map(outcome, sheets)] == sifted


def test_texts_keep_their_places_whatever_they_hold():
    index = ShapeIndex(["12", "a\0b", "", "\ud800", "٣", "0", "1" * 31, "lot 5"])
    assert index.non_plain == [1, 2, 3, 4, 6, 7]
    assert index.where(lambda text: text.startswith("lot")) == [7]


def test_one_odd_row_among_thousands_is_found(tmp_path):
    rows = [f"lot {row},{row % 97},{row % 89},{row % 5}" for row in range(6000)]
    rows[4321] = "loan 4321,40,30,$3.50"
    (path := tmp_path / "long.csv").write_text("\n".join(["item,Ann,Bo,price", *rows]))
    with pytest.warns(Warning) as said:
        instance = read_instance(path)
    assert any("row 4323: 'loan 4321' was read as an asset" in str(each.message) for each in said)
    assert (instance.u1[4320:4323], instance.prices[4321]) == ((4320 % 97, 40, 4322 % 97), 3.5)


@pytest.mark.parametrize("items", [100_001, 100_200])
def test_a_row_past_the_limit_is_refused(items, tmp_path):
    (path := tmp_path / "long.csv").write_text("Ann,Bo\n" + "3,4\n" * items)
    with pytest.raises(InputError, match="more than 100,000 items, which is the limit"):
        read_instance(path)
