"""The page in Chromium. Its numbers are checked against the command line's."""

import re
import tomllib

import pytest
from playwright.sync_api import expect

import rebarlife
from support import CASES, case_text

PROFILES = CASES.parent / "profiles"
TUNNEL = case_text("tunnel-segment")

expect.set_options(timeout=30_000)


class User:
    def __init__(self, page, folder):
        self.page, self.folder = page, folder

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()

    def field(self, key):
        return self.page.locator(f'[data-key="{key}"]')

    def box(self, key, part="mean"):
        return self.field(key).locator(f"[data-part={part}]")

    def view(self, name="assess", state="current"):
        """The view, once it is in this state."""
        view = self.page.locator(f"#{name} .view")
        expect(view).to_have_attribute("data-state", state)
        return view

    def choose(self, control, path):
        with self.page.expect_file_chooser() as chooser:
            self.page.get_by_role("button", name=control).click()
        chooser.value.set_files(path)

    def open(self, content, name="case.toml"):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        self.choose("Open", path)

    def download(self, control):
        with self.page.expect_download() as download:
            self.press(control)
        path = self.folder / "downloads" / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def saved(self):
        return tomllib.loads(self.download("Save case").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def context(browser):
    return browser.new_context(viewport={"width": 1280, "height": 800})


@pytest.fixture
def user(context, url, tmp_path):
    """No flow may raise a script error, break the security policy or ask another server."""
    page, faults = context.new_page(), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    page.on("request", lambda request: url in request.url or faults.append(request.url))
    page.goto(url)
    yield User(page, tmp_path)
    page.close()
    assert faults == []


def assert_as_printed(view, printed):
    """The verdict, each warning and each row of cells stand, in these words, in `printed`."""
    rows = view.locator("tbody tr").evaluate_all(
        "rows => rows.map(row => [...row.cells].map(cell => cell.textContent).join(' '))"
    )
    assert rows
    sentences = view.locator(".verdict, .warnings li").all_text_contents()
    for text in (*rows, *sentences):
        assert " ".join(text.split()) in " ".join(printed.out.split())


def test_an_edit_to_the_pier_gives_the_command_lines_numbers_and_report(user, run, write):
    pier = rebarlife.example("bridge-pier")
    user.press("Bridge pier, splash zone")
    expect(user.view().locator(".verdict")).to_contain_text("meets all 5")
    curves = user.view().get_by_role("img", name="Failure probability")
    before = curves.inner_html()
    user.page.get_by_label("Cover", exact=True).fill("45")

    path = write(pier.replace("mean = 60", "mean = 45"), "bridge-pier.toml")
    report = path.with_suffix(".html")
    assert_as_printed(user.view(), run("assess", path, "--report", report))
    expect(user.view().locator("tbody tr")).to_have_count(5)
    assert curves.inner_html() != before
    assert curves.locator("path").first.evaluate("path => path.style.length") > 0
    assert user.download("Save case").read_bytes() == path.read_bytes()
    assert user.download("Download report").read_bytes() == report.read_bytes()


def test_five_facts_show_presets_that_an_edit_makes_ones_own(user, run):
    user.page.get_by_role("button", name="Start from five facts").click()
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
    assert_as_printed(user.view(), run("assess", user.download("Save case")))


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
    user.press("Download report")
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
    assert verdict.inner_text().startswith("Newer")
    assert user.saved()["name"] == "Newer"


def test_the_solved_cover_is_taken_into_the_case(user, run):
    user.open(TUNNEL)
    user.tab("Solve for cover")
    command = ("design", user.folder / "case.toml", "--solve", "element.cover")
    assert_as_printed(user.view("design"), run(*command))
    user.press("Take this cover into the case")
    cover = tomllib.loads(TUNNEL)["element"]["cover"]
    solved = run(*command, "--json").json["value"]
    assert float(user.box("element.cover").input_value()) == solved != cover["mean"]
    assert user.saved()["element"]["cover"] == cover | {"mean": solved}

    user.tab("Solve for cover")
    user.view("design")
    user.box("design_life").fill("many")
    expect(user.view("design", "stale").get_by_role("button", name="Take")).to_be_disabled()


def test_crack_approaches_are_compared(user, run):
    user.open(TUNNEL)
    user.tab("Compare cracks")
    expect(user.view("compare", "stale")).to_contain_text("no cracks to compare")
    user.open(case_text("tunnel-segment-cracked"), "cracked.toml")
    expect(user.page.locator("#file-name")).to_have_text("cracked.toml")
    user.tab("Compare cracks")
    assert_as_printed(user.view("compare"), run("compare", user.folder / "cracked.toml"))


def test_a_profile_is_fitted_and_taken_into_the_case(user, run):
    user.open(TUNNEL)
    user.tab("Fit profiles")
    user.choose("Choose a profile file", PROFILES / "german-excel.csv")
    expect(user.field("--age").get_by_role("alert")).to_contain_text("is not known")
    user.page.get_by_label("Age", exact=True).fill("365 day")
    user.page.get_by_label("Initial content").fill("0,085")
    command = ("fit", PROFILES / "german-excel.csv", "--age", "365 day", "--initial", "0.085")
    cells = user.view("fit").locator("tbody td").all_text_contents()
    assert " ".join(cells) in " ".join(run(*command).out.split())
    assert user.download("Download report").name == "german-excel-fit.html"

    user.press("Take this fit into the case")
    # The profile is in % of concrete and the critical content in % of binder.
    user.view(state="stale").get_by_role("button", name="concrete.binder_content").click()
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
    expect(user.view()).to_contain_text("design life of 70 years")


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
    expect(user.view()).to_contain_text("design life of 80 years")


def test_users_text_stays_text(user):
    name = """<script>window.ran=1</script><img src=x onerror="window.ran=1"> $x_$ =1+1"""
    user.open(TUNNEL, "<b>=1+1.toml")
    user.page.get_by_label("Name", exact=True).fill(name)
    assert user.view().locator(".verdict").text_content().startswith(name)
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
    expect(user.view("fit").locator("figure")).to_contain_text(core)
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
    expect(page.locator("#glance")).to_contain_text("Targets missed")
    expect(page.locator("#glance")).to_be_in_viewport()
    page.get_by_role("link", name="Skip to the results").press("Enter")
    keys.press("Tab")
    for name in ("Case text", "Fit profiles", "Compare cracks", "Solve for cover", "Forecast"):
        keys.press("ArrowLeft")
        expect(page.get_by_role("tabpanel", name=name)).to_be_visible()
        assert_fits()
    page.locator("details").evaluate_all("all => all.forEach(one => one.open = true)")
    assert_fits()
    unnamed = "all => all.filter(box => !box.labels.length && !box.ariaLabel).map(box => box.id)"
    assert page.locator("input[type=text], select, textarea").evaluate_all(unnamed) == []


def test_the_parking_deck_is_in_us_units_and_its_months_can_be_edited(user, run, write):
    deck = rebarlife.example("parking-deck")
    user.press("Parking deck")
    user.view()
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
    assert_as_printed(user.view(), run("assess", path))
    assert user.saved() == tomllib.loads(path.read_text(encoding="utf-8"))
