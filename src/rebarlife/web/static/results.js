// A result on the page, and whether it still belongs to the inputs.

import { Latest } from "./api.js";
import { button, element, setText } from "./dom.js";

const MISSED = ["NO", "not shown"];

/** What is wider than a narrow screen scrolls, by keyboard too. */
const scrolling = (label, child) =>
  element("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": label }, child);

function grid({ title, headers, rows, numeric, note }) {
  const kind = (text, index) => (numeric.includes(index) ? "number" : index && MISSED.includes(text) && "missed");
  const row = (tag, cells) =>
    element("tr", {}, cells.map((text, index) => element(tag, { class: kind(text, index) }, text)));
  const body = element("tbody", {}, rows.map((cells) => row("td", cells)));
  const table = element("table", {}, element("thead", {}, row("th", headers)), body);
  return [title && element("h3", {}, title), scrolling(title || "Table", table), note && element("p", { class: "note" }, note)];
}

function figure({ title, caption, wide, svg }) {
  const drawing = new DOMParser().parseFromString(svg, "text/html").querySelector("svg");
  for (const part of drawing.querySelectorAll("[data-style]")) part.style.cssText = part.dataset.style;
  const words = element("figcaption", {}, element("b", {}, `${title}. `), caption);
  return element("figure", { class: wide && "wide" }, wide ? scrolling(title, drawing) : drawing, words);
}

const list = (kind, items) =>
  items.length > 0 && element("ul", { class: kind }, items.map((item) => element("li", {}, item)));

function section({ title, text, grids, figures, items }, warnings) {
  return [
    !warnings && element("h2", {}, title),
    grids.map(grid),
    text.map((paragraph) => element("p", { class: "note" }, paragraph)),
    list("note", items),
    warnings && list("warnings", warnings),
    element("div", { class: "figures" }, figures.map(figure)),
  ];
}

/** Its state is "empty", "working", "current", or "stale" while something is wrong. */
export class View {
  #requests = new Latest();
  #shownFor = null;
  #changes = {};

  constructor(panel, { working, takeLabel, onTake, onState, linked }) {
    Object.assign(this, { working, onState, linked });
    this.status = element("p", { class: "status", role: "status" });
    this.problem = element("div", { class: "problem" });
    this.verdict = element("p", { class: "verdict", "aria-live": "polite" });
    this.take = button(takeLabel, () => onTake(this.#changes), { class: "primary take" });
    this.details = element("div");
    this.node = element("div", { class: "view" }, this.status, this.problem, element("div", { class: "result" }, this.verdict, this.take, this.details));
    panel.append(this.node);
    this.clear();
  }

  #enter(state, ...problem) {
    this.node.dataset.state = this.state = state;
    this.take.disabled = state !== "current";
    setText(this.status, state === "working" ? this.working : "");
    this.problem.replaceChildren(...problem);
    this.onState(this);
  }

  clear() {
    this.#requests.drop();
    this.#shownFor = null;
    this.take.hidden = true;
    this.verdict.replaceChildren();
    this.details.replaceChildren();
    this.#enter("empty");
  }

  /** The inputs are changing, so no answer that is on its way counts any more. */
  wait() {
    this.#requests.drop();
    this.#enter("working");
  }

  block(...explanation) {
    this.#requests.drop();
    const outdated = this.#shownFor && element("p", {}, element("b", {}, "The results below are out of date."));
    this.#enter("stale", element("div", { role: "alert" }, explanation, outdated));
  }

  /** Shows the answer to a request, or gives the problem with it. */
  async run(request) {
    const asked = JSON.stringify(request);
    this.wait();
    if (asked !== this.#shownFor) {
      const outcome = await this.#requests.ask("run", request);
      if (!outcome?.answer) return outcome?.problem;
      this.#show(outcome.answer);
      this.#shownFor = asked;
    }
    this.#enter("current");
    return null;
  }

  #show({ verdict, targets_met: met, warnings, sections, changes }) {
    this.met = met;
    this.#changes = changes;
    this.take.hidden = !Object.keys(changes).length;
    this.verdict.className = `verdict ${{ true: "met", false: "missed" }[met] ?? ""}`;
    setText(this.verdict, verdict);
    // The warnings follow the first table, where no reader can miss them.
    this.details.replaceChildren(element("div", {}, sections.map((one, index) => section(one, !index && warnings.map(this.linked)))));
  }
}
