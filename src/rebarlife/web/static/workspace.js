// Keeping the form, the uploads, the case's text and the results in step.

import { OpenCase, TYPING_PAUSE } from "./case.js";
import { Problem } from "./common/api.js";
import { button, byId, element, setText } from "./common/dom.js";
import { Tabs } from "./common/tabs.js";
import { Form } from "./form/form.js";
import { View } from "./results/view.js";
import { Profiles } from "./tables/profiles.js";
import { Gauges, Inventory, Surveys } from "./tables/uploads.js";

const VIEWS = {
  assess: { working: "Working out the forecast…" },
  extent: { working: "Working out the extent…", analysis: "assess", part: "extent" },
  choose: { working: "Weighing the options…" },
  monitor: { working: "Following the cracks…" },
  portfolio: { working: "Ranking the elements…" },
  design: { working: "Solving for the cover…", takeLabel: "Take this cover into the case" },
  compare: { working: "Comparing the approaches…" },
};

export class Workspace {
  case = null;
  #following;

  constructor(description, onChange) {
    this.onChange = onChange;
    this.form = new Form(byId("form"), description, (key, value) => this.case.change({ [key]: value }));
    this.form.onGoTo = () => this.#showPane("inputs");
    const view = (id, options) =>
      new View(byId(id), {
        ...options,
        onTake: (changes) => this.#take(changes, "assess"),
        onAgain: () => this.tabs.show(id),
        onState: () => this.#glance(),
        linked: (message) => this.form.linked(message),
      });
    this.views = Object.fromEntries(Object.entries(VIEWS).map(([id, options]) => [id, view(id, options)]));
    this.profiles = new Profiles(view("fit", { working: "Fitting…", takeLabel: "Take this fit into the case" }), description);
    const uploads = Object.entries({ surveys: Surveys, monitor: Gauges, portfolio: Inventory });
    this.uploads = Object.fromEntries(uploads.map(([id, Kind]) => [id, new Kind(id, description, this.form)]));
    this.tabs = new Tabs(document.querySelector("[role=tablist]"), () => {
      if (!this.case.error) this.form.update(this.case.state);
      this.form.bringForward(this.tabs.current);
      byId("outputs").scrollTop = 0;
      if (this.tabs.current === "fit") this.profiles.catchUp();
      this.#follow();
    });
    byId("case-text").addEventListener("input", ({ target }) => this.case.rewrite(target.value));
    const clicks = {
      skip: () => this.#showPane("outputs"),
      "other-pane": () => this.#showPane(byId("work").dataset.pane === "inputs" ? "outputs" : "inputs"),
      "to-forecast": () => this.tabs.show("assess"),
      "first-option": () => this.form.addOption(),
      "add-extent": () => this.#take({ "extent.limit": this.form.fields.get("extent.limit").fallback?.value ?? null }, "extent"),
    };
    for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
  }

  open(job, state) {
    this.case?.close();
    this.case = new OpenCase(job, state, {
      onPending: () => this.#follow(),
      onSettled: (answer, isRewritten) => this.#settle(answer, isRewritten),
    });
    for (const view of Object.values(this.views)) view.clear();
    this.#load(state);
    byId("case-text").value = state.text;
    const tab = state.values ? job.tab || "assess" : "text";
    this.tabs.show(tab);
    this.#showPane(tab === "assess" ? "inputs" : "outputs");
  }

  /** The run whose report belongs to the tab in sight, once it is done. */
  async finished() {
    await this.case.settled();
    if (this.tabs.current === "fit" && this.profiles.request) return this.profiles.request;
    if (this.case.error) throw new Problem(this.case.error);
    if (!this.views[this.tabs.current]) this.tabs.show("assess");
    await this.#following;
    const view = this.views[this.tabs.current];
    if (view?.state !== "current") throw view?.fault ?? new Problem({ message: "This tab has no result yet." });
    return this.#request(this.tabs.current);
  }

  /** A problem with its place, in words. */
  wording(problem) {
    const { file, key, message } = problem;
    const place = [file && this.case?.holds(file) && file, key && (this.form.nameOf(problem) ?? key)];
    return [...place.filter(Boolean), message].join(": ");
  }

  #request(tab) {
    const { file, text, files, tables } = this.case;
    return { analysis: VIEWS[tab] ? (VIEWS[tab].analysis ?? tab) : "assess", file, text, files, table: tables[tab] };
  }

  #load(state) {
    this.form.load(state);
    for (const uploads of Object.values(this.uploads)) uploads.load(this.case);
  }

  #settle(state, isRewritten) {
    if (isRewritten) this.#load(state);
    const text = byId("case-text");
    if (this.case.isWhole && text.value !== this.case.text) text.value = this.case.text;
    // First, so that the server works while the form is brought up to date.
    this.#follow(TYPING_PAUSE);
    if (!isRewritten) this.form.update(state);
  }

  /** Whether the case asks the question of this tab at all. */
  #isAsked(tab) {
    const { values, lists, tables } = this.case.state;
    const given = tables ?? Object.keys(values ?? {}).map((key) => key.split(".")[0]);
    const gives = (...names) => names.some((name) => given.includes(name));
    const asked = {
      surveys: lists?.["inspection.files"].length > 0,
      extent: gives("extent"),
      choose: lists?.option.length > 0,
      monitor: gives("monitoring", "repair"),
      portfolio: Boolean(this.case.tables.portfolio),
    };
    return asked[tab] ?? true;
  }

  /** Only the analysis in sight is run; the others catch up when their tab is chosen. */
  #follow(patience = 0) {
    const { isPending, isRewritten, error } = this.case;
    const tab = this.tabs.current;
    // While one of the two editors has changes that the other lacks, the other is locked.
    if (isRewritten) this.form.node.inert = true;
    byId("case-text").readOnly = isPending && !isRewritten;
    if (!isPending) setText(byId("text-error"), error ? this.wording(error) : "");
    this.onChange();
    byId(tab).classList.toggle("asked", this.#isAsked(tab));
    for (const uploads of Object.values(this.uploads)) uploads.wait(isPending ? null : error);
    for (const [name, view] of Object.entries(this.views)) {
      if (error && !isPending) view.block(this.#explanation(error));
      else if (this.#isAsked(name)) view.wait();
      else view.clear();
    }
    this.#following = isPending || error || !this.#isAsked(tab) ? null : this.#run(tab, patience);
  }

  async #run(tab, patience) {
    const [view, request] = [this.views[tab], this.#request(tab)];
    const isRead = this.uploads[tab] ? await this.uploads[tab].read(request) : true;
    if (isRead === false) view?.clear();
    if (!isRead || !view) return;
    const isQuick = tab === "assess" && !this.case.hasFiles && view.isQuick;
    const problem = await view.run(request, isQuick ? 0 : patience);
    if (!problem) return;
    view.block(this.#explanation(problem), problem);
    // What only this analysis finds wrong stands beside its field too, until the tab is left.
    if (this.form.nameOf(problem)) this.form.update({ ...this.case.state, error: problem });
  }

  #explanation(problem) {
    const link = (label, action) => button(label, action, { class: "link" });
    let way = link("Show the case text", () => this.tabs.show("text"));
    if (problem.key?.startsWith("inspection.files") || (problem.file && this.uploads.surveys.has(problem.file))) {
      way = link("Show the surveys", () => this.tabs.show("surveys"));
    } else if (this.form.nameOf(problem)) {
      way = link("Go to the input", () => this.form.goTo(problem));
    } else if (problem instanceof Error && !problem.key) {
      way = link("Try again", () => this.case.refresh());
    }
    return element("p", {}, this.form.linked(this.wording(problem)), " ", way);
  }

  #take(changes, tab) {
    for (const [key, value] of Object.entries(changes)) this.form.fields.get(key).value = value;
    this.case.change(changes);
    this.tabs.show(tab);
    byId("outputs").focus();
  }

  /** A narrow screen has room for the inputs or the results, and a wide one shows both. */
  #showPane(pane) {
    const isOther = byId("work").dataset.pane !== pane;
    byId("work").dataset.pane = pane;
    setText(byId("other-pane"), pane === "inputs" ? "Results" : "Inputs");
    byId(pane).focus({ preventScroll: true });
    if (isOther) scrollTo(0, 0);
    this.tabs.reveal();
  }

  /** There, the gist of the results stays in sight. */
  #glance() {
    const view = this.views?.[this.tabs?.current];
    const isCurrent = view?.state === "current";
    const others = { working: "Working…", stopped: "Stopped", stale: "No result: an input needs attention" };
    byId("glance").className = (isCurrent && view.answer.gist && { true: "met", false: "missed" }[view.answer.targets_met]) || "";
    setText(byId("gist"), (isCurrent ? view.answer.gist : others[view?.state]) ?? "");
  }
}
