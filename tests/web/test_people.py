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


def test_a_new_spelling_is_the_same_person(mediator):
    mediator.open(TWO, **TERMS).set("Row 1, column 2", "Anna")
    assert terms_by_name(mediator) == {"Anna": (70, 5, 1), "Bob": (30, 9, 2)}


def test_two_headings_that_were_the_wrong_way_round(mediator):
    before = terms_by_name(mediator.open(TWO, **TERMS))
    mediator.submit("add-promised", item="Car", detail='"Ann"').submit(
        "add-promised", item="Rug", detail='"Bob"'
    )
    instance = mediator.set("Row 1, column 2", "Bob").set("Row 1, column 3", "Ann").session.instance
    assert (instance.agents, instance.assigned) == (("Bob", "Ann"), {"Car": "Ann", "Rug": "Bob"})
    assert terms_by_name(mediator) == before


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
