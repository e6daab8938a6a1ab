// Figures, each drawn only once it is in sight, and one at a time.

import { Latest } from "../common/api.js";
import { element, scrolling } from "../common/dom.js";

const PHONE = "(max-width: 30rem)";
const isVisible = (node) => node.checkVisibility?.() !== false;

export class Figures {
  #requests = new Latest();
  #request = null;
  #isDrawing = false;
  #inSight = new Set();
  /** Titles that were in sight in the last result, and will most likely be so in this one. */
  #expected = new Set();
  /** By title. Until a figure is drawn, its forerunner holds its place, so that nothing jumps. */
  #drawings = new Map();
  #observer = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting } of entries) this.#inSight[isIntersecting ? "add" : "delete"](target);
    this.#drawNext();
  });

  startAfresh() {
    this.#observer.disconnect();
    this.#expected = new Set([...this.#inSight].filter(isVisible).map((node) => node.dataset.title));
    this.#inSight.clear();
  }

  /** The run that the figures belong to; or null, while they are out of date. */
  drawFor(request) {
    this.#requests.drop();
    this.#request = request;
    this.#drawNext();
  }

  place({ title, caption, wide, number }) {
    const frame = element("div", { class: "drawing" }, this.#drawings.get(title)?.cloneNode(true));
    const words = element("figcaption", {}, element("b", {}, `${title}. `), caption);
    const attributes = { class: wide && "wide", "aria-busy": "true", "data-number": `${number}`, "data-title": title };
    const node = element("figure", attributes, wide ? scrolling(title, frame) : frame, words);
    this.#observer.observe(node);
    if (this.#expected.has(title)) this.#inSight.add(node);
    return node;
  }

  async #drawNext() {
    if (!this.#request || this.#isDrawing) return;
    // An expected figure is asked for without waiting for the layout.
    const node = [...this.#inSight].find((each) => each.ariaBusy && (this.#expected.has(each.dataset.title) || isVisible(each)));
    if (!node) return;
    this.#isDrawing = true;
    const figure = { gives: "figure", figure: Number(node.dataset.number), narrow: matchMedia(PHONE).matches, ticket: crypto.randomUUID() };
    const outcome = await this.#requests.ask("run", { ...this.#request, ...figure });
    this.#isDrawing = false;
    if (outcome) {
      const drawing = outcome.answer ? parsed(outcome.answer) : element("p", { class: "problem" }, outcome.problem.message);
      if (outcome.answer) this.#drawings.set(node.dataset.title, drawing);
      node.querySelector(".drawing").replaceChildren(drawing);
      node.ariaBusy = null;
    }
    this.#drawNext();
  }
}

function parsed({ svg, wide }) {
  const drawing = new DOMParser().parseFromString(svg, "text/html").querySelector("svg");
  for (const part of drawing.querySelectorAll("[data-style]")) part.style.cssText = part.dataset.style;
  drawing.classList.toggle("wide", wide);
  return drawing;
}
