"""The whole way in Chromium, against the real command. `.ci/run` also runs this on an installed wheel."""

import json
import re

import pytest
from playwright.sync_api import expect

from awns_opt import check_proof
from tests.support.cases import DATA, EXAMPLES
from tests.support.page import command_serving

SHEETS = DATA / "sheets"
UNLABELLED = """[...document.querySelectorAll("input, select, textarea, button, a")].filter(
    (each) => !(each.labels?.length || each.ariaLabel || each.matches("button, a") && each.innerText.trim())
    && each.checkVisibility()).map((each) => each.outerHTML)"""
DROP = """([name, text]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], name));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
}"""


@pytest.fixture(scope="module")
def address():
    with command_serving(EXAMPLES / "divorce.csv") as (_, address):
        yield address


@pytest.fixture
def page(browser, address):
    """At the width of a phone. No request may go elsewhere, and the console must stay silent."""
    context, requests, complaints = browser.new_context(viewport={"width": 390, "height": 800}), [], []
    context.on("request", lambda request: requests.append(request.url))
    page = context.new_page()
    page.on("pageerror", lambda error: complaints.append(str(error)))
    page.on("console", lambda message: complaints.append(message.text))
    page.set_default_timeout(60_000)
    page.goto(address)
    yield page
    context.close()
    assert (complaints, [each for each in requests if not each.startswith(address)]) == ([], [])


def settled(page):
    page.wait_for_selector('#page[data-searching=""]:not([aria-busy])')
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.evaluate(UNLABELLED) == []
    return page


def press(page, name):
    page.get_by_role("button", name=name).first.click()
    return settled(page)


def drop(page, file):
    page.evaluate(DROP, [file.name, file.read_text()])
    return settled(page)


def save(page, what, folder):
    with page.expect_download() as download:
        page.get_by_role("link", name=f"Save the {what}").click()
    download.value.save_as(path := folder / download.value.suggested_filename)
    return path


def assert_the_command_agrees(page, awns, folder):
    """On the last step."""
    case, agreement = save(page, "case", folder), save(page, "agreement", folder)
    _, command, name, *flags = page.locator("pre").inner_text().split()
    plan = json.loads(awns(command, folder / name, *flags, "--json", "--agreement", folder / "a.html")[1])[
        "plan"
    ]
    assert (name, agreement.read_text()) == (case.name, (folder / "a.html").read_text())
    shown = [re.sub(r"\D", "", text) for text in page.locator(".total strong").all_inner_texts()]
    assert shown == plan["welfare"]
    return shown


def test_a_divorce_by_keyboard_alone(browser, awns, tmp_path):
    with command_serving(EXAMPLES / "divorce.csv") as (_, address):
        page = browser.new_page(viewport={"width": 390, "height": 800})
        page.goto(address)

        def reach(name):
            for _ in range(100):
                page.keyboard.press("Tab")
                if name in page.evaluate("document.querySelector(':focus')?.innerText ?? ''"):
                    return page.keyboard.press("Enter")
            pytest.fail(f"Tab does not reach {name}")

        reach("Next: choose a plan")
        expect(settled(page).get_by_role("heading", name="Choose a plan")).to_be_focused()
        reach("Next: take it home")
        assert assert_the_command_agrees(settled(page), awns, tmp_path) == ["216000", "144000"]
        assert check_proof(save(page, "proof", tmp_path))
        assert "Why this is fair" in save(page, "report", tmp_path).read_text()
        with page.context.expect_page() as opened:
            reach("Open the agreement")
        expect(opened.value.get_by_role("heading", name="Agreement between Pat and Sam")).to_be_visible()


def test_a_sheet_with_open_points(page, awns, tmp_path):
    press(page, "Start").set_input_files("#file", SHEETS / "loan_column.csv")
    press(settled(page), "Jörg Bärbel")
    expect(page.get_by_role("group", name="Must be put right")).to_contain_text("Restschuld")
    press(page, "Read each amount as a debt that goes with its row")
    expect(page.get_by_label("What column 5 holds")).to_have_value("secured")
    press(press(page, "Next: choose a plan"), "Next: take it home")
    page.locator(".total").first.wait_for()
    case = save(page, "case", tmp_path)
    assert json.loads(awns("solve", case, "--json")[1])["plan"]["welfare"] == ["148500"] * 2
    assert page.locator(".total strong").all_inner_texts() == ["€148,500"] * 2


def test_values_entered_in_turn(page, awns, tmp_path):
    press(press(page, "Start"), "Start an empty table")
    page.get_by_label("Row 1, column 2").fill("Ann")
    page.get_by_label("Row 1, column 3").fill("Bob")
    page.get_by_label("Row 2, column 1").click()
    page.keyboard.type("House\nCar\nPiano\n")
    press(page, "Enter values in turn").get_by_label("Out of 100 points").check()
    press(press(page, "Start with Ann"), "I am Ann")
    page.get_by_label("House").click()
    page.keyboard.type("61\n27")
    expect(page.locator("#points-left")).to_have_text("12 of 100 points left")
    page.keyboard.type("\n12")
    assert "61" not in press(press(page, "I am done"), "I am Bob").inner_html("main")
    page.get_by_label("House").click()
    page.keyboard.type("38\n33\n29")
    asked = press(page, "I am done").inner_html("main")
    assert "Is the price left blank on purpose?" in asked and "61" not in asked
    press(press(page, "Confirm that"), "Next: choose a plan")
    assert not re.search(r"\b(61|62)\b", page.inner_text("main"))
    press(page, "Next: take it home").get_by_label("Show both people's values").check()
    assert assert_the_command_agrees(settled(page), awns, tmp_path) == ["61", "62"]


def test_a_reload_loses_nothing_not_even_a_cell_that_is_being_typed(page):
    drop(page, EXAMPLES / "divorce.csv").get_by_label("Cash to share").fill("plenty")
    page.get_by_label("Row 5, column 1").fill("Old car")
    page.reload()
    expect(page.get_by_label("Row 5, column 1")).to_have_value("Old car")
    expect(page.get_by_label("Cash to share")).to_have_value("plenty")
    page.get_by_label("Cash to share").fill("")
    press(page, "Choose a plan").get_by_label("Boat goes to").select_option("Pat")
    settled(page).reload()
    expect(page.locator("#effect")).to_contain_text("worse for both")


def test_the_focus_and_what_is_typed_survive_an_answer(page):
    drop(page, EXAMPLES / "divorce.csv").get_by_label("Row 5, column 2").fill("lots")
    page.keyboard.press("Tab")
    page.keyboard.type("21")
    expect(settled(page).get_by_role("group", name="Must be put right")).to_be_visible()
    page.keyboard.type("000")
    expect(page.get_by_label("Row 5, column 3")).to_have_value("21000")
    page.get_by_label("Row 5, column 2").fill("9")
    page.get_by_label("The item that is promised to").fill("Yacht")
    page.get_by_label("The person to whom").select_option(label="Pat")
    expect(press(page, "Add: is promised to").get_by_role("alert")).to_contain_text("no item 'Yacht'")
    expect(page.get_by_label("The item that is promised to")).to_have_value("Yacht")


def test_back_and_forward_move_between_the_steps(page):
    press(press(drop(page, EXAMPLES / "divorce.csv"), "Choose a plan"), "Take it home")
    for move, step in ((page.go_back, "Choose"), (page.go_back, "Check"), (page.go_forward, "Choose")):
        move()
        expect(page.locator("[aria-current]")).to_contain_text(step)
        settled(page)


def test_two_files_that_spell_an_item_differently(page, tmp_path):
    (other := tmp_path / "eli.csv").write_text((SHEETS / "eli.csv").read_text().replace("Cabin", "Hut"))
    press(page, "Start").set_input_files("#file", [SHEETS / "dana.csv", other])
    settled(page).get_by_label("An item that only dana").select_option(label="Cabin")
    page.get_by_label("An item that only eli").select_option(label="Hut")
    expect(press(press(page, "Use the first name"), "Next: choose").locator(".chosen")).to_contain_text(
        "Cabin"
    )


@pytest.mark.parametrize(("items", "milliseconds"), [(2, 0), (2, 40), (58, 40)])
def test_enter_in_the_last_row_adds_one_and_no_key_is_lost(items, milliseconds, page, tmp_path):
    rows = "".join(f"lot {n},{17 + n * n},{23 + 3 * n}\n" for n in range(items))
    (table := tmp_path / "lots.csv").write_text(f"Item,Ann,Bob\n{rows}")
    drop(page, table).get_by_label(f"Row {items + 1}, column 1", exact=True).focus()
    page.keyboard.type("\nClock\nPiano\nTelevision\n", delay=milliseconds)
    press(settled(page), "Take it home")
    (sheet,) = json.loads(save(page, "case", tmp_path).read_text())["tables"]
    assert [row[0] for row in sheet["rows"][items + 1 : items + 4]] == ["Clock", "Piano", "Television"]


def test_the_slider_and_a_notice(page):
    press(press(press(page, "Start"), "A divorce"), "Choose a plan").get_by_role("slider").focus()
    page.keyboard.press("ArrowLeft")
    expect(page.get_by_label("Budget: most items")).to_have_value("1")
    expect(settled(page).get_by_role("slider")).to_be_focused()
    expect(press(page, "Allow this payment").locator(".chosen")).to_contain_text("Pays Robin")


def test_names_stay_text(browser, address, tmp_path):
    names = ["<img src=x onerror=window.hacked=1>", "'><script>window.hacked=1</script>", "{{ 7 * 7 }}"]
    rows = [
        f"Item\t{names[0]}A\t{names[1]}B\tPrice",
        *(f"{name}\t{9 + n}\t{20 - n}\t5" for n, name in enumerate(names)),
    ]
    (file := tmp_path / "<b>.tsv").write_text("\n".join(rows))
    # Without the page's own policy, so that the escaping is what is tested.
    page = browser.new_page(viewport={"width": 390, "height": 800}, bypass_csp=True)
    page.goto(address)
    drop(page, file)
    for step in ("Check the table", "Values in turn", "Take it home", "Choose a plan"):
        found = press(page, step).evaluate("[window.hacked, document.scripts.length, document.images.length]")
        assert found == [None, 1, 0]
    assert all(name in page.inner_text("#cards") for name in names)
