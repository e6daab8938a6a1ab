"""Whole jobs on the page. Each result is checked against the library's for the same case."""

import io
import re
import tomllib
import zipfile

from playwright.sync_api import expect
from python_calamine import CalamineWorkbook

import rebarlife
from rebarlife.inputs.examples import example_tables
from support import CASES, case_text

FIVE_FACTS = tomllib.loads(rebarlife.example("five-facts"))
DECK = case_text("deck").partition("[extent]")[0]
COVERS = "Spot;Cover (mm);Second pass (mm)\nS1;48,5;50\nS2;57;55\nS3;52;54\nS4;44;47\n"
CORES = "Core,Depth (mm),Chloride (% binder)\nK1,15,1.45\nK1,30,0.62\nK1,45,0.2\n"
INVENTORY = """Element,Bauwerk,Opened,cover (mm),case
P1,North,1984,45,
P2,North,2004,100,
P10,South,1975,60,
<b>A1</b>,South,1999,38,abutment.toml
"""


def fill(within, **boxes):
    for label, text in boxes.items():
        within.get_by_label(label.replace("_", " "), exact=True).fill(str(text))


def add_option(user, name, cost=None):
    user.press("Add an option")
    option = user.page.locator(".entry.option").last
    fill(option, Name=name, **({"Cost": cost} if cost else {}))
    return option


def change(option, key):
    option.get_by_label("Input to change").select_option(key)
    option.get_by_role("button", name="Add", exact=True).click()
    return option.locator(f'[data-key="{key}"]')


def unpacked(user):
    with zipfile.ZipFile(user.download("Save ZIP")) as archive:
        archive.extractall(user.folder / "unpacked")
    return user.folder / "unpacked"


def test_a_new_design_with_options(user):
    user.start("A new design")
    fill(user.page, Name="Quay wall", Cover=50)
    user.page.locator("[data-table=project] > summary").click()
    fill(user.page, Client="Harbour #1 <b>", Revision="1.10")
    user.tab("Options")
    thicker = change(add_option(user, "More cover", 12), "element.cover")
    # It starts from the case's own distribution.
    expect(thicker.locator("[data-part=spread]")).to_have_value("8")
    thicker.locator("[data-part=mean]").fill("75")
    add_option(user, "A slip").get_by_role("button", name="Remove this option").click()
    steel = change(add_option(user, "Stainless bars", 90), "steel.type")
    steel.locator("select").select_option("stainless")
    user.view("choose", "stale").get_by_role("button", name="Go to the input").click()
    expect(user.box("cost.repair_price")).to_be_focused()
    user.page.keyboard.type("400")
    fill(user.page, Currency="EUR")

    cover = FIVE_FACTS["element"]["cover"]
    wanted = FIVE_FACTS | {
        "element": FIVE_FACTS["element"] | {"cover": cover | {"mean": 50}},
        "project": {"client": "Harbour #1 <b>", "revision": "1.10"},
        "cost": {"repair_price": 400, "currency": "EUR"},
        "option": [
            {"name": "More cover", "cost": 12, "set": {"element.cover": cover | {"mean": 75}}},
            {"name": "Stainless bars", "cost": 90, "set": {"steel.type": "stainless"}},
        ],
    }
    user.assert_shows("choose", rebarlife.choose(rebarlife.Case.from_dict(wanted)))
    assert user.saved() == wanted
    report = user.download("PDF")
    assert (report.name, report.read_bytes()[:5]) == ("case-options.pdf", b"%PDF-")


def test_an_existing_deck_from_uploads_to_a_choice(user, write):
    user.start("An existing structure")
    user.tab("Case text")
    user.page.locator("#case-text").fill(DECK)
    expect(user.page.get_by_label("Name", exact=True)).to_have_value("Bridge deck")
    user.tab("Surveys")
    user.choose("Upload surveys", write(COVERS, "covers.csv"), write(CORES, "cores.csv"))
    user.card("covers.csv", "wrong").get_by_role("button", name="Give it").click()
    user.page.keyboard.type("2")
    fill(user.card("cores.csv", "wrong"), Age=20)
    user.box("inspection.sd.chloride").fill("0.1")
    expect(user.card("cores.csv", "read")).to_contain_text("3 readings at 1 location, 0.2 to 1.45")
    user.card("covers.csv", "doubtful").get_by_role("button", name="as cover too").click()
    expect(user.card("covers.csv", "read")).to_contain_text("8 readings")
    user.card("covers.csv", "read").get_by_role("button", name="Take back").click()
    user.card("covers.csv", "doubtful").get_by_role("button", name="Leave out “Second").click()
    expect(user.card("covers.csv", "read")).to_contain_text("4 readings at 4 locations, 44 to 57")

    wanted = tomllib.loads(DECK)
    wanted["inspection"] = {
        "sd": {"cover": "2 mm", "chloride": "0.1 % binder"},
        "files": [
            {"file": "covers.csv", "ignore": ["Second pass (mm)"]},
            {"file": "cores.csv", "age": "20 year"},
        ],
    }
    wanted["extent"] = {"limit": "10 %"}
    user.tab("Extent")
    user.press("Work out the extent")
    updated = rebarlife.assess(rebarlife.Case.from_dict(wanted, folder=user.folder))
    today = f"{100 * updated.extent.outlook[0].mean:.1f} %"
    assert today in user.rows("extent")[0]
    expect(user.view("extent").locator("figure svg").first).to_be_visible()
    user.tab("Forecast")
    user.assert_shows("assess", updated)

    user.tab("Options")
    option = add_option(user, "Membrane")
    option.get_by_role("button", name="Add sealer").click()
    user.box("cost.repair_price").fill("400")
    fill(option.locator(".treatment"), Age=21, Price=30)
    expect(option.locator("[data-key=life]").get_by_role("alert")).to_be_visible()
    fill(option.locator(".treatment"), Life=30)
    sealer = {"kind": "sealer", "age": "21 year", "price": 30, "life": "30 year"}
    wanted |= {
        "cost": {"repair_price": 400},
        "option": [{"name": "Membrane", "treatments": [sealer]}],
    }
    choice = rebarlife.choose(rebarlife.Case.from_dict(wanted, folder=user.folder))
    user.assert_shows("choose", choice)

    folder = unpacked(user)
    assert tomllib.loads((folder / "case.toml").read_text(encoding="utf-8")) == wanted
    assert (folder / "covers.csv").read_text() == COVERS
    user.press("New")
    user.press("Tunnel segment")
    user.view()
    user.choose("Open", user.folder / "downloads" / "case.zip")
    expect(user.page.locator("#file-name")).to_have_text("case.toml")
    user.tab("Options")
    user.assert_shows("choose", choice)


def test_a_ranked_inventory(user, write):
    user.start("A network")
    table, abutment = write(INVENTORY, "network.csv"), write(DECK, "abutment.toml")
    user.choose("Upload an inventory", table)
    card = user.page.get_by_role("region", name="network.csv")
    user.choose("Upload these files", abutment)
    expect(card).to_contain_text("Its rows use abutment.toml")
    card.locator("details").first.evaluate("node => node.open = true")
    card.get_by_label("Column C").select_option("built")
    fill(card, Year=2030)

    base = rebarlife.Case.from_dict(FIVE_FACTS | {"name": "Typical element"})
    ranked = rebarlife.portfolio(table, base, year=2030, columns={"built": "Opened"})
    user.assert_shows("portfolio", ranked)
    ranking = user.view("portfolio").locator(".ranking")

    def order(header=None):
        if header:
            ranking.get_by_role("button", name=re.compile(f"^{header}")).click()
        return ranking.locator("tbody td:nth-child(2)").all_text_contents()

    assert order() == [element.id for element in ranked.elements]
    assert order("Age") == ["P2", "<b>A1</b>", "P1", "P10"]
    assert order("Age") == ["P10", "P1", "<b>A1</b>", "P2"]
    assert order("Element")[1:] == ["P1", "P2", "P10"]
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(user.download("XLSX").read_bytes()))
    ids = [row[0] for row in workbook.get_sheet_by_index(0).to_python()[1:]]
    assert ids == [element.id for element in ranked.elements]

    user.page.reload()
    user.assert_shows("portfolio", ranked)
    packed = user.download("Save ZIP")
    user.press("Remove")
    expect(user.page.get_by_role("button", name="Upload an inventory")).to_be_visible()
    user.choose("Open", packed)
    user.assert_shows("portfolio", ranked)


def test_gauge_readings_are_uploaded_and_followed(user, write):
    text = rebarlife.example("gauged-beam")
    ((name, readings),) = example_tables("gauged-beam").items()
    user.open(text.replace(f'readings = "{name}"\n', ""))
    user.tab("Monitoring")
    user.choose("Upload gauge readings", write(readings.replace("crack width (mm)", "z"), name))
    user.card(name, "wrong").get_by_label("Column C").select_option("value")
    user.press("The unit is “mm”")
    expect(user.card(name, "read")).to_contain_text("96 readings at 8 locations")
    write(readings, name)
    result = rebarlife.monitor(rebarlife.load_case(write(text)))
    assert user.view("monitor").locator(".verdict").text_content() == result.verdict


def test_a_case_asks_for_the_tables_that_it_names(user):
    entry = '{ file = "site/deck-potentials.csv", age = "20 year" }'
    user.open(f"{DECK}\n[inspection]\nfiles = [{entry}]\n")
    user.view(state="stale").get_by_role("button", name="Show the surveys").click()
    user.choose("Choose the file", CASES / "deck-potentials.csv")
    expect(user.page.locator(".card .said")).to_contain_text("Potential: ")
    assert (unpacked(user) / "site" / "deck-potentials.csv").exists()


def test_a_second_table_of_one_name_replaces_the_first_only_if_asked(user, write):
    user.open(f'{DECK}\n[inspection]\nsd.cover = "2 mm"\n')
    user.tab("Surveys")
    user.choose("Upload surveys", write("cover (mm)\n41\n", "a.csv"))
    user.card("a.csv", "read")
    user.page.once("dialog", lambda question: question.dismiss())
    user.choose("Upload surveys", write("cover (mm)\n52\n", "a.csv"))
    expect(user.card("a (2).csv", "read")).to_contain_text("52 mm")
    expect(user.card("a.csv", "read")).to_contain_text("41 mm")
    user.page.once("dialog", lambda question: question.accept())
    user.choose("Upload surveys", write("cover (mm)\n63\n", "a.csv"))
    expect(user.card("a.csv", "read")).to_contain_text("63 mm")


def test_a_reload_keeps_an_edit_that_had_no_answer_yet(user):
    user.open(case_text("tunnel-segment"), "tunnel.toml")
    user.view()
    user.page.route("**/api/case", lambda route: route.abort())
    user.box("design_life").fill("80")
    user.page.unroute("**/api/case")
    user.page.reload()
    expect(user.box("design_life")).to_have_value("80")
    expect(user.page.locator("#file-name")).to_have_text("tunnel.toml (not saved)")


def test_a_long_run_shows_its_progress_and_is_stopped(user, endless):
    user.open(case_text("tunnel-segment-cracked"))
    user.tab("Compare cracks")
    expect(user.view("compare", "working").get_by_role("progressbar")).to_have_attribute(
        "value", "0.25"
    )
    user.press("Stop")
    user.view("compare", "stopped")
    endless.wait_for(0)
    user.press("Run it again")
    endless.wait_for(1)


def test_only_a_figure_in_sight_is_drawn(user):
    drawn = []
    user.page.on(
        "request", lambda asked: '"figure"' in (asked.post_data or "") and drawn.append(asked)
    )
    user.press("Bridge pier, splash zone")
    figures = user.view().locator("figure")
    figures.first.scroll_into_view_if_needed()
    expect(figures.first.locator("svg")).to_be_visible()
    assert figures.count() > 3
    assert len(drawn) == 1
    user.unfold("assess")
    figures.last.scroll_into_view_if_needed()
    expect(figures.last.locator("svg")).to_be_visible()
