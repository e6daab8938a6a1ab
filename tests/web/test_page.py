"""The page in Chromium. Its numbers are checked against the command line's."""

import re
import tomllib

import pytest
from playwright.sync_api import expect

import rebarlife
from support import CASES, case_text

PROFILES = CASES.parent / "profiles"
TUNNEL = case_text("tunnel-segment")


def test_an_edit_to_the_pier_gives_the_command_lines_numbers_and_report(user, run, write):
    pier = rebarlife.example("bridge-pier")
    user.press("Bridge pier, splash zone")
    expect(user.view().locator(".verdict")).to_have_class("verdict met")
    curves = user.view().locator("figure svg").first
    curves.scroll_into_view_if_needed()
    before = curves.inner_html()
    user.page.get_by_label("Cover", exact=True).fill("45")

    path = write(pier.replace("mean = 60", "mean = 45"), "bridge-pier.toml")
    report = path.with_suffix(".html")
    printed = " ".join(run("assess", path, "--report", report).out.split())
    assert user.view().locator(".verdict").text_content() in printed
    user.assert_shows("assess", rebarlife.assess(rebarlife.load_case(path)))
    expect(user.view().locator("figure").first).not_to_have_attribute("aria-busy", "true")
    assert curves.inner_html() != before
    assert curves.locator("path").first.evaluate("path => path.style.length") > 0
    assert user.download("Save case").read_bytes() == path.read_bytes()
    assert user.download("HTML").read_bytes() == report.read_bytes()


def test_five_facts_show_presets_that_an_edit_makes_ones_own(user):
    user.page.get_by_role("button", name="A new design").click()
    diffusion = user.box("chloride.diffusion")
    # CEM I has a mean of 8.01 (0.45 / 0.40)^1.81 exp(0.4² / 2); 73 % of slag takes it to a third.
    expect(diffusion).to_have_attribute("placeholder", re.compile(r"^3\.54"))
    expect(user.field("chloride.transfer")).to_be_hidden()
    expect(user.field("carbonation.humidity")).to_be_hidden()
    user.page.get_by_label("Binder", exact=True).select_option("CEM I")
    expect(diffusion).to_have_attribute("placeholder", "10.739")
    expect(user.field("chloride.diffusion")).to_contain_text(re.compile(r"Preset \(fitted.*CEM I,"))

    diffusion.fill("2,5")
    own = {"distribution": "lognormal", "mean": 2.5, "cov": 0.41655, "unit": "1e-12 m2/s"}
    assert user.saved()["chloride"] == {"diffusion": own}
    user.press("Clear Diffusion")
    expect(diffusion).to_have_attribute("placeholder", "10.739")
    assert "chloride" not in user.saved()
    user.assert_shows("assess", rebarlife.assess(rebarlife.load_case(user.download("Save case"))))


def test_distributions_and_units_are_written_as_the_boxes_show_them(user):
    user.open(TUNNEL)
    key = "chloride.convection_depth"
    user.box(key, "distribution").select_option("gamma")
    user.box(key, "measure").select_option("cov")
    user.box(key, "unit").select_option("in")
    for part, text in (("mean", "0.4"), ("spread", "0.3"), ("high", "2")):
        user.box(key, part).fill(text)
    gamma = {"distribution": "gamma", "mean": 0.4, "cov": 0.3, "bounds": [0, 2], "unit": "in"}
    assert user.saved()["chloride"]["convection_depth"] == gamma

    # Emptying the box to retype it must not bring back the default's millimetres.
    user.box(key, "distribution").select_option("fixed")
    user.box(key).fill("")
    expect(user.field(key)).to_contain_text("Default")
    user.page.keyboard.type("0.3")
    assert user.saved()["chloride"]["convection_depth"] == "0.3 in"
    user.box(key).fill("1 cm")
    expect(user.field(key)).to_contain_text("Read as 1 cm")


def test_an_error_stands_beside_its_field_and_marks_the_results(user):
    user.open(TUNNEL)
    verdict = user.view().locator(".verdict").inner_text()
    user.box("element.cover").fill("-5")
    expect(user.field("element.cover").get_by_role("alert")).to_contain_text("out of range")
    expect(user.box("element.cover")).to_have_attribute("aria-invalid", "true")
    expect(user.box("element.cover")).to_be_focused()
    expect(user.view(state="stale")).to_contain_text("out of date")
    user.press("HTML")
    expect(user.page.locator("#notice")).to_contain_text("There is no report. Element, cover")
    user.box("element.cover").fill("50")
    expect(user.view().locator(".verdict")).to_have_text(verdict)
    expect(user.field("element.cover").locator(".error")).to_be_empty()

    user.page.locator("[data-table=cracks] > summary").click()
    user.page.get_by_label("Approach").select_option("kwon")
    expect(user.field("cracks.width").get_by_role("alert")).to_contain_text("needs this key")
    user.press("Go to the input")
    expect(user.box("cracks.width")).to_be_focused()


@pytest.mark.parametrize("route", ["case", "run"])
def test_a_late_answer_never_replaces_a_newer_one(user, route):
    user.open(TUNNEL)
    user.view()
    # An answer that has arrived whole, too late to be aborted, and is then held back.
    user.page.evaluate(
        """route => {
          const send = fetch;
          window.fetch = async (url, { signal, ...options }) => {
            if (!url.endsWith(route)) return send(url, { signal, ...options });
            window.fetch = send;
            const response = await send(url, options), answer = await response.json();
            response.json = async () => answer;
            await new Promise((release) => (window.release = release));
            return response;
          };
        }""",
        route,
    )
    name = user.page.get_by_label("Name", exact=True)
    name.fill("Older")
    while not user.page.evaluate("'release' in window"):
        user.page.wait_for_timeout(20)
    user.view(state="working")
    name.fill("Newer")
    verdict = user.view().locator(".verdict")
    user.page.evaluate("async () => { release(); await new Promise((done) => setTimeout(done)) }")
    assert "Newer" in verdict.inner_text()
    assert user.saved()["name"] == "Newer"


def test_the_solved_cover_is_taken_into_the_case(user):
    user.open(TUNNEL)
    user.tab("Solve for cover")
    designed = rebarlife.design(rebarlife.load_case(user.folder / "case.toml"), "element.cover")
    user.assert_shows("design", designed)
    user.press("Take this cover into the case")
    cover = tomllib.loads(TUNNEL)["element"]["cover"]
    solved = designed.value
    assert float(user.box("element.cover").input_value()) == solved != cover["mean"]
    assert user.saved()["element"]["cover"] == cover | {"mean": solved}

    user.tab("Solve for cover")
    user.view("design")
    user.box("design_life").fill("many")
    expect(user.view("design", "stale").get_by_role("button", name="Take")).to_be_disabled()


def test_crack_approaches_are_compared(user):
    user.open(TUNNEL)
    user.tab("Compare cracks")
    expect(user.view("compare", "stale")).to_contain_text("no cracks to compare")
    user.open(case_text("tunnel-segment-cracked"), "cracked.toml")
    expect(user.page.locator("#file-name")).to_have_text("cracked.toml")
    user.tab("Compare cracks")
    user.assert_shows(
        "compare", rebarlife.compare(rebarlife.load_case(user.folder / "cracked.toml"))
    )


def test_a_profile_is_fitted_and_taken_into_the_case(user, run):
    user.open(TUNNEL)
    user.tab("Fit profiles")
    user.choose("Choose a profile file", PROFILES / "german-excel.csv")
    expect(user.field("--age").get_by_role("alert")).to_contain_text("is not known")
    user.page.get_by_label("Age", exact=True).fill("365 day")
    user.page.get_by_label("Initial content").fill("0,085")
    command = ("fit", PROFILES / "german-excel.csv", "--age", "365 day", "--initial", "0.085")
    cells = user.view("fit").locator("tbody").first.locator("td").all_text_contents()
    assert " ".join(cells) in " ".join(run(*command).out.split())
    assert user.download("HTML").name == "german-excel-fit.html"

    user.press("Take this fit into the case")
    # The profile is in % of concrete and the critical content in % of binder.
    user.view(state="stale").get_by_role("button", name="concrete.binder_content").first.click()
    user.page.keyboard.type("350")
    user.box("concrete.density").fill("2400")
    user.view()
    fitted = rebarlife.load_case(
        user.folder / "case.toml", run(*command, "--json").json["chloride"]
    )
    taken = rebarlife.load_case(user.download("Save case"))
    for key, quantity in fitted.quantities.items():
        assert taken.quantities[key].to_dict() == quantity.to_dict()


def test_open_and_save_keep_comments_and_what_the_form_cannot_show(user):
    link = '[[correlation]]\nbetween = ["element.cover", "chloride.surface"]\ncoefficient = -0.3'
    text = f"# Brücke 7, 11 °C\n{TUNNEL}\n# From the survey\n{link}  # a guess\n"
    user.open(text.replace("\n", "\r\n").encode("utf-16"), "Brücke.toml")
    user.box("design_life").fill("80")
    expect(user.page.locator("#file-name")).to_contain_text("not saved")

    user.page.once("dialog", lambda question: question.dismiss())
    user.open(TUNNEL, "other.toml")
    saved = user.download("Save case")
    assert saved.read_text(encoding="utf-8") == text.replace('"50 year"', '"80 year"')
    expect(user.page.locator("#file-name")).to_have_text("Brücke.toml")

    user.open(b"\x00\x81\x00\x00\x8d", "photo.toml")
    expect(user.page.locator("#notice")).to_contain_text("not text")
    expect(user.box("design_life")).to_have_value("80")


def test_a_broken_file_is_mended_in_its_text(user):
    user.open(TUNNEL.replace('"50 year"', "70 year"))
    expect(user.page.locator("#text-error")).to_contain_text(re.compile(r"line \d+: .* in quotes"))
    user.page.locator("#case-text").fill(TUNNEL.replace("50 year", "70 year"))
    expect(user.box("design_life")).to_have_value("70")
    user.tab("Forecast")
    expect(user.view()).to_contain_text("70 years")


def test_edits_outlast_a_server_that_does_not_answer(user):
    user.open(TUNNEL)
    user.view()
    user.page.route("**/api/case", lambda route: route.abort())
    user.box("design_life").fill("80")
    expect(user.view(state="stale")).to_contain_text("does not answer")
    user.press("Save case")
    expect(user.page.locator("#notice")).to_contain_text("not saved")
    user.page.unroute("**/api/case")
    user.press("Try again")
    expect(user.view()).to_contain_text("80 years")


def test_a_burst_of_edits_is_sent_as_one(user):
    user.open(TUNNEL)
    user.view()
    sent = []
    user.page.on("request", lambda asked: asked.url.endswith("/api/case") and sent.append(asked))
    user.box("design_life").evaluate("""box => {
      for (let life = 41; life < 80; life++) {
        box.value = life;
        box.dispatchEvent(new Event("input", { bubbles: true }));
      }
    }""")
    expect(user.view()).to_contain_text("design life of 79 years")
    assert len(sent) == 1


def test_users_text_stays_text(user):
    name = """<script>window.ran=1</script><img src=x onerror="window.ran=1"> $x_$ =1+1"""
    user.open(TUNNEL, "<b>=1+1.toml")
    user.page.get_by_label("Name", exact=True).fill(name)
    assert name in user.view().locator(".verdict").text_content()
    assert user.saved()["name"] == name
    expect(user.page.locator("#file-name")).to_have_text("<b>=1+1.toml")
    user.box("element.cover").fill("<i>x</i>")
    expect(user.field("element.cover").get_by_role("alert")).to_contain_text("<i>x</i>")
    expect(user.view(state="stale")).to_contain_text("<i>x</i>")

    core = "<i>$x_$ style=1</i>"
    _, *rows = (PROFILES / "astm-c1556.csv").read_text().splitlines()
    table = user.folder / "cores.csv"
    table.write_text(f"\n{core},1,".join(["core,age (year),depth (mm),chloride (% binder)", *rows]))
    user.tab("Fit profiles")
    user.choose("Choose a profile file", table)
    expect(user.view("fit").locator("td").first).to_have_text(core)
    user.unfold("fit")
    expect(user.view("fit").locator("figure").first).to_contain_text(core)
    assert user.page.evaluate("window.ran") is None
    expect(user.page.locator("main script, main img, main i, header b")).to_have_count(0)


def test_the_keyboard_alone_works_a_narrow_screen(user):
    page, keys = user.page, user.page.keyboard

    def tab_to(target):
        target.wait_for()
        for _ in range(30):
            keys.press("Tab")
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"Tab does not reach {target}")

    def assert_fits():
        assert page.evaluate("document.documentElement.scrollWidth") <= 320

    page.set_viewport_size({"width": 320, "height": 640})
    tab_to(page.get_by_role("button", name="Tunnel segment", exact=True))
    assert_fits()
    keys.press("Enter")
    tab_to(user.box("element.cover"))
    keys.type("25")
    thin = rebarlife.load_case(CASES / "tunnel-segment.toml", {"element.cover.mean": 25})
    life = f"{rebarlife.assess(thin).limit_states['depassivation'].service_life:.3g}"
    expect(page.locator("#glance")).to_contain_text(re.compile(f"{life} years.*not met"))
    expect(page.locator("#glance")).to_be_in_viewport(ratio=1)
    page.get_by_role("button", name="Results").press("Enter")
    for text in (f"{life} years", "NO"):
        cell = user.view().locator("td").get_by_text(text, exact=True).first.bounding_box()
        assert 0 <= cell["x"] <= 320 - cell["width"]
    keys.press("Tab")
    for name in page.get_by_role("tab").all_text_contents()[::-1]:
        keys.press("ArrowLeft")
        expect(page.get_by_role("tabpanel", name=name)).to_be_visible()
        assert_fits()
    page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
    assert_fits()
    page.get_by_role("button", name="Inputs").press("Enter")
    assert_fits()
    unnamed = "all => all.filter(box => !box.labels.length && !box.ariaLabel).map(box => box.id)"
    assert page.locator("input[type=text], select, textarea").evaluate_all(unnamed) == []


def test_the_parking_deck_is_in_us_units_and_its_months_can_be_edited(user, write):
    deck = rebarlife.example("parking-deck")
    user.press("Parking deck")
    # The forecast is slow, and only the last one is wanted.
    user.tab("Case text")
    expect(user.box("chloride.diffusion", "unit")).to_have_value("1e-8 in2/s")
    expect(user.box("chloride.diffusion")).to_have_attribute("placeholder", "1.231")
    expect(user.box("element.bar_diameter", "unit")).to_have_value("in")

    july = user.page.get_by_label("Monthly temperatures: month 7")
    expect(july).to_have_value("76")
    july.fill("")
    expect(user.field("exposure.monthly_temperatures")).to_contain_text("In month 7")
    july.fill("90")
    user.page.locator('[data-table="barrier"] > summary').click()
    user.field("barrier.type").locator("select").select_option("membrane")
    path = write(deck.replace("71, 76,", "71, 90,") + '[barrier]\ntype = "membrane"\n')
    user.tab("Forecast")
    user.assert_shows("assess", rebarlife.assess(rebarlife.load_case(path)))
    assert user.saved() == tomllib.loads(path.read_text(encoding="utf-8"))

    user.page.locator('[data-table="treatment"] > summary').click()
    user.press("Add overlay")
    for label in ("Remove", "Thickness"):
        user.page.get_by_label(label, exact=True).fill("1")
    assert user.saved()["treatment"] == [{"kind": "overlay", "remove": "1 in", "thickness": "1 in"}]
