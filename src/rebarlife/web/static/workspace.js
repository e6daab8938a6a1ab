// Keeping the form, the case's text and the results in step.

import { OpenCase } from "./case.js";
import { button, byId, element, setText } from "./dom.js";
import { Form } from "./form.js";
import { Profiles } from "./profiles.js";
import { View } from "./results.js";
import { Tabs } from "./tabs.js";

const ANALYSES = ["assess", "design", "compare"];

export class Workspace {
  case = null;

  constructor(description, onChange) {
    this.onChange = onChange;
    this.form = new Form(byId("form"), description.tables, (key, value) => this.case.change({ [key]: value }));
    const view = (id, working, takeLabel) =>
      new View(byId(id), {
        working,
        takeLabel,
        onTake: (changes) => this.#take(changes),
        onState: () => this.#glance(),
        linked: (message) => this.form.linked(message),
      });
    this.views = {
      assess: view("assess", "Working out the forecast…"),
      design: view("design", "Solving for the cover…", "Take this cover into the case"),
      compare: view("compare", "Comparing the approaches…"),
      fit: view("fit", "Fitting…", "Take this fit into the case"),
    };
    this.profiles = new Profiles(this.views.fit, description);
    this.tabs = new Tabs(document.querySelector("[role=tablist]"), () => this.#follow());
    byId("case-text").addEventListener("input", ({ target }) => this.case.rewrite(target.value));
  }

  open(file, state) {
    this.case?.close();
    this.case = new OpenCase(file, state, {
      onPending: () => this.#follow(),
      onSettled: (answer, isRewritten) => this.#settle(answer, isRewritten),
    });
    for (const name of ANALYSES) this.views[name].clear();
    this.form.load(state);
    byId("case-text").value = state.text;
    this.tabs.show(state.values ? "assess" : "text");
  }

  /** The analysis that is in sight, as the server takes it. */
  get request() {
    const { current } = this.tabs;
    if (current === "fit" && this.profiles.request) return this.profiles.request;
    return { analysis: ANALYSES.includes(current) ? current : "assess", file: this.case.file, text: this.case.text };
  }

  /** A problem with its place, in words. */
  wording({ key, message }) {
    return key ? `${this.form.nameOf(key) ?? key}: ${message}` : message;
  }

  #settle(state, isRewritten) {
    if (isRewritten) this.form.load(state);
    else this.form.update(state);
    const text = byId("case-text");
    if (this.case.isWhole && text.value !== this.case.text) text.value = this.case.text;
    this.#follow();
  }

  /** Only the analysis in sight is run; the others catch up when their tab is chosen. */
  async #follow() {
    const { isPending, isRewritten, error } = this.case;
    // While one of the two editors has changes that the other lacks, the other is locked.
    if (isRewritten) this.form.node.inert = true;
    byId("case-text").readOnly = isPending && !isRewritten;
    if (!isPending) setText(byId("text-error"), error ? this.wording(error) : "");
    this.onChange();
    for (const name of ANALYSES) {
      if (error && !isPending) this.views[name].block(this.#explanation(error));
      else this.views[name].wait();
    }
    if (isPending || error || !ANALYSES.includes(this.tabs.current)) return;
    const view = this.views[this.tabs.current];
    const problem = await view.run(this.request);
    if (problem) view.block(this.#explanation(problem));
  }

  #explanation(problem) {
    let way = button("Show the case text", () => this.tabs.show("text"), { class: "link" });
    if (this.form.nameOf(problem.key)) {
      way = button("Go to the input", () => this.form.goTo(problem.key), { class: "link" });
    } else if (problem instanceof Error && !problem.key) {
      way = button("Try again", () => this.case.refresh(), { class: "link" });
    }
    return element("p", {}, this.form.linked(this.wording(problem)), " ", way);
  }

  #take(changes) {
    for (const [key, value] of Object.entries(changes)) this.form.fields.get(key).value = value;
    this.case.change(changes);
    this.tabs.show("assess");
    byId("outputs").focus();
  }

  /** On a narrow screen the results are far below the form, so their gist stays in sight. */
  #glance() {
    const view = ANALYSES.includes(this.tabs?.current) ? this.views[this.tabs.current] : null;
    const gist = { working: "Working…", stale: "No result: see why" }[view?.state];
    const outcome = view?.state === "current" && this.tabs.current === "assess" && (view.met ? "met" : "missed");
    byId("glance").className = outcome || "";
    setText(byId("glance"), gist ?? (outcome ? `Targets ${outcome}: see the results` : "See the results"));
  }
}
