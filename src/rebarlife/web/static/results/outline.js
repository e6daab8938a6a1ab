// An analysis's document: its first page and first section, and the others folded.

import { element } from "../common/dom.js";
import { Figures } from "./figures.js";
import { grid, Ranking } from "./grid.js";

const list = (kind, items) => items.length > 0 && element("ul", { class: kind }, items.map((item) => element("li", {}, item)));
const paragraphs = (texts) => texts.map((text) => element("p", { class: "note" }, text));

export class Outline {
  node = element("div");
  figures = new Figures();
  #ranking = new Ranking();
  /** What the user has folded or unfolded stays so from one result to the next. */
  #isOpen = new Map();

  constructor(linked) {
    this.warnings = (texts) => list("warnings", texts.map(linked));
  }

  show({ page_one: first, ranking, sections, warnings }) {
    this.figures.startAfresh();
    const parts = [ranking && this.#ranking.show(ranking)];
    let folded = sections;
    const urgent = first?.warnings ?? warnings;
    const others = warnings.filter((text) => !urgent.includes(text));
    const title = `${others.length} ${urgent.length ? "more " : ""}warning${others.length > 1 ? "s" : ""}`;
    const warned = [this.warnings(urgent), others.length > 0 && this.#fold("warnings", title, this.warnings(others))];
    if (first) {
      parts.push(this.#pageOne(first, warned));
    } else if (ranking || !sections.length) {
      parts.push(warned);
    } else {
      // The warnings follow the first table, where no reader can miss them.
      parts.push(this.#section(sections[0], warned));
      folded = sections.slice(1);
    }
    const needsTable = first && !first.grids.length && !ranking;
    parts.push(folded.map((one, index) => this.#fold(one.title, element("h2", {}, one.title), this.#section(one), needsTable && !index)));
    if (first?.rests_on.length || first?.unchecked.length) {
      const basis = [list("note", first.rests_on), first.unchecked.length > 0 && element("h3", {}, "Not checked against"), list("note", first.unchecked)];
      parts.push(this.#fold("basis", element("h2", {}, "What this rests on"), basis));
    }
    this.node.replaceChildren(element("div", {}, parts));
  }

  #pageOne({ text, actions, grids, figures }, warned) {
    const steps = actions.map(([when, what]) => [element("dt", {}, when), element("dd", {}, what)]);
    return [
      text.map((paragraph) => element("p", {}, paragraph)),
      steps.length > 0 && element("dl", { class: "actions" }, steps),
      grids.map(grid),
      warned,
      this.#figures(figures),
    ];
  }

  #section({ text, grids, figures, items }, warned) {
    return [grids.map(grid), paragraphs(text), list("note", items), warned, this.#figures(figures)];
  }

  #figures(figures) {
    return element("div", { class: "figures" }, figures.map((one) => this.figures.place(one)));
  }

  #fold(name, title, content, isOpen = false) {
    const summary = element("summary", {}, title);
    const node = element("details", { class: name === "warnings" ? "other-warnings" : "section" }, summary, content);
    node.open = this.#isOpen.get(name) ?? isOpen;
    summary.addEventListener("click", () => this.#isOpen.set(name, !node.open));
    return node;
  }
}
