"""A share or a buy-out stays with the person beside whose name it was typed."""

import pytest

THREE = "Item,Ann,Bob,Cy\nHouse,50,45,40\nCar,30,35,20\nRug,20,20,40\n"
TWO = "Item,Ann,Bob\nHouse,50,45\nCar,30,35\nRug,20,20\n"
TERMS = {"entitlements": "70:30", "can_pay": "5:9", "money_rates": "1:2"}


def terms_by_name(mediator):
    instance = mediator.session.instance
    return dict(
        zip(
            instance.agents,
            zip(instance.entitlements, instance.can_pay, instance.money_rates, strict=True),
            strict=True,
        )
    )


def fields_by_name(mediator):
    names = [party.name for party in mediator.session.opened.parties]
    assert f"Shares {names[0]} {names[1]}" in mediator.page.words
    return {
        name: mediator.control(f"entitlements-{n}").attributes["value"] for n, name in enumerate(names, 1)
    }


@pytest.mark.parametrize("agents", ["Bob,Ann", "2,1"])
def test_the_terms_follow_two_who_change_places(agents, mediator):
    before = terms_by_name(mediator.open(TWO, agents=agents, **TERMS))
    assert before == {"Bob": (70, 5, 1), "Ann": (30, 9, 2)}
    assert mediator.press("Remove: The two people").session.instance.agents == ("Ann", "Bob")
    assert terms_by_name(mediator) == before == terms_by_name(mediator.press("Undo"))


@pytest.mark.parametrize("agents", ["Bob,Ann", "2,1"])
def test_the_fields_keep_their_names_while_the_table_is_refused(agents, mediator):
    before = terms_by_name(mediator.open(TWO, agents=agents, **TERMS))
    assert fields_by_name(mediator.set("Row 2, column 2", "lots")) == {"Bob": "70", "Ann": "30"}
    assert fields_by_name(mediator.press("Remove: The two people")) == {"Bob": "70", "Ann": "30"}
    assert terms_by_name(mediator.set("Row 2, column 2", "50")) == before


@pytest.mark.parametrize("agents", ["Bob,Ann", "2,1"])
def test_a_table_that_is_refused_at_first_takes_the_terms_as_the_command_would(agents, mediator):
    mediator.open(TWO.replace("50", "lots"), agents=agents, **TERMS).set("Row 2, column 2", "50")
    assert terms_by_name(mediator) == {"Bob": (70, 5, 1), "Ann": (30, 9, 2)}


def test_a_promise_to_a_number_follows_its_person(mediator):
    mediator.open(TWO, agents="2,1", assigned={"Car": "1"}).press("Remove: The two people")
    assert mediator.session.instance.assigned == {"Car": "Bob"}


def test_a_new_spelling_is_the_same_person(mediator):
    mediator.open(TWO, **TERMS).set("Row 1, column 2", "Anna")
    assert terms_by_name(mediator) == {"Anna": (70, 5, 1), "Bob": (30, 9, 2)}
    assert mediator.says("The terms of Ann now apply to Anna")


def test_the_chosen_agents_follow_a_name_after_a_space(mediator):
    mediator.open(TWO, agents="Bob, Ann").set("Row 1, column 2", "Anna")
    assert mediator.session.instance.agents == ("Bob", "Anna")


def test_a_name_that_has_no_terms_changes_without_a_word(mediator):
    assert mediator.open(TWO).set("Row 1, column 2", "Anna").session.problem == ""


def with_promises(mediator):
    mediator.submit("add-promised", item="Car", detail='"Ann"')
    return mediator.submit("add-promised", item="Rug", detail='"Bob"')


LONG = "Person,Item,Points\nAnn,House,50\nAnn,Car,30\nAnn,Rug,20\nBob,House,45\nBob,Car,35\nBob,Rug,20\n"


@pytest.mark.parametrize(
    ("table", "typed"),
    [
        (TWO, [(1, 2, "Bob"), (1, 3, "Ann")]),
        (TWO, [(1, 2, "Bob"), (1, 2, "Ann")]),
        (TWO, [(3, 1, "Rug"), (4, 1, "Car")]),
        (TWO.replace("Ann,Bob", "Ann (60%),Bob (40%)"), [(1, 2, "Bob (60%)"), (1, 3, "Ann (40%)")]),
        (LONG, [(row, 1, "Bob" if row < 5 else "Ann") for row in range(2, 8)]),
    ],
)
def test_names_that_were_the_wrong_way_round_keep_their_terms(table, typed, mediator):
    before = terms_by_name(with_promises(mediator.open(table, **TERMS)))
    for row, column, text in typed:
        mediator.set(f"Row {row}, column {column}", text)
    assert (terms_by_name(mediator), mediator.session.instance.assigned) == (
        before,
        {"Car": "Ann", "Rug": "Bob"},
    )


def test_the_headings_of_two_files_trade_names(mediator, tmp_path):
    for name in ("Ann", "Bob"):
        (tmp_path / f"{name[0]}.csv").write_text(f"Item,{name}\nHouse,50\nCar,30\nRug,20\n")
    with_promises(mediator.open(tmp_path / "A.csv", tmp_path / "B.csv", **TERMS))
    for sheet, name in enumerate(("Bob", "Ann")):
        mediator.send({"action": "type_cell", "sheet": sheet, "row": 1, "column": 2, "value": name})
    assigned, terms = mediator.session.instance.assigned, terms_by_name(mediator)
    assert (terms[assigned["Car"]], terms[assigned["Rug"]]) == ((70, 5, 1), (30, 9, 2))


def test_a_person_who_leaves_an_agreed_table_takes_their_terms_along(mediator):
    mediator.open("Item,Value,Assigned to\nHouse,50,\nCar,30,Ann\n", **TERMS).set("Row 3, column 3", "")
    assert mediator.says("give them anew") and mediator.session.case.reading == {}


def test_a_promise_follows_a_person_who_gets_a_name(mediator):
    mediator.open("Item,Value\nHouse,50\nCar,30\n").submit("add-promised", item="Car", detail='"Agent 2"')
    mediator.press("Values in turn").submit("add-people", first="Ann", second="Bob")
    assert mediator.session.case.promised == {"Car": "Bob"}


@pytest.mark.parametrize("items", ["House,,\nCar,,", "House,lots,45\nCar,30,35\nRug,20,20"])
def test_the_terms_of_a_table_that_is_not_read_yet_are_not_lost(items, mediator):
    mediator.open(f"Item,Ann,Bob\nEntitlement,60%,40%\nCan pay,5,9\n{items}\n")
    assert fields_by_name(mediator) == {"Ann": "", "Bob": ""}
    assert mediator.set("can_pay-1", "7").says("Bob's buy-out is missing")


@pytest.mark.parametrize("table", [f"{TWO}Entitlement,60%,40%\n", TWO.replace("Ann,Bob", "Ann 3/5,Bob 2/5")])
def test_typed_shares_say_that_they_replace_the_tables(table, mediator):
    mediator.open(table).set("entitlements-1", "70").press("Remove: The shares above replace")
    first, second = mediator.session.instance.entitlements
    assert 2 * first == 3 * second
    assert not mediator.open(TWO).set("entitlements-1", "70").says("replace those")


def test_nobody_inherits_the_terms_of_another(mediator):
    before = terms_by_name(mediator.open(THREE, agents="Ann,Bob", **TERMS))
    mediator.press("Remove: The two people").press("Divide between 'Bob' and 'Cy'")
    assert mediator.says("The shares, buy-outs and money rates were for Ann and Bob; give them anew")
    assert mediator.session.case.reading == {"agents": "Bob,Cy"}
    assert terms_by_name(mediator.press("Undo").press("Divide between 'Ann' and 'Bob'")) == before


def test_people_who_are_only_numbered_are_still_different_people(mediator):
    mediator.open(THREE.replace("Ann,Bob,Cy", "Agent 1,Agent 2,Agent 3"), agents="1,2", can_pay="5:9")
    mediator.press("Remove: The two people").press("Divide between 'Agent 1' and 'Agent 3'")
    assert mediator.session.instance.can_pay == (0, 0)


@pytest.mark.parametrize(("options", "first"), [({}, "Ann"), ({"agents": "Bob,Ann"}, "Bob")])
def test_two_who_shared_one_column_get_their_own(options, first, mediator):
    mediator.open("Item,Value\nHouse,50\nCar,30\n", entitlements="70:30", **options).press("Values in turn")
    mediator.submit("add-people", first="Ann", second="Bob").press("Check the table")
    assert fields_by_name(mediator)[first] == "70"


def test_a_promise_to_a_number_does_not_pass_to_a_stranger(mediator):
    mediator.open(THREE, agents="Ann,Bob", assigned={"House": "2"}).press("Remove: The two people")
    assert mediator.press("Divide between 'Bob' and 'Cy'").session.instance.assigned == {"House": "Bob"}


def test_a_note_that_holds_a_name_is_not_that_person(mediator):
    mediator.open("Item,Value,Notes\nHouse,900,Ann\nCar,50,old\nBoat,70,\n", agents="Ann,Bob")
    assert mediator.set("Row 2, column 3", "Ann lives there").session.instance.agents == ("Ann", "Bob")


def test_a_mistyped_value_does_not_name_a_person_after_their_file(mediator, tmp_path):
    for file, name in (("dana", "Ann"), ("eli", "Bob")):
        (tmp_path / f"{file}.csv").write_text(f"Item,{name}\nHouse,50\nCar,30\nRug,20\n")
    with_promises(mediator.open(tmp_path / "dana.csv", tmp_path / "eli.csv", **TERMS))
    session = mediator.send({"action": "type_cell", "sheet": 1, "row": 2, "column": 2, "value": "7o"}).session
    assert (session.instance, session.problem, session.case.promised["Rug"]) == (None, "", "Bob")
