// A result on the page, whether it still belongs to the inputs, and how far its run has come.

import { ask, Latest } from "../common/api.js";
import { button, element, pause, setText } from "../common/dom.js";
import { Outline } from "./outline.js";

const POLLING = 500;
const QUICK = 700;

/** Its state is "empty", "working", "stopped", "current", or "stale" while something is wrong. */
export class View {
  #requests = new Latest();
  #shownFor = null;
  #ticket = null;
  isQuick = true;

  /** `part` names what it shows of an answer, if not all of it. */
  constructor(panel, { working, part, takeLabel, onTake, onAgain, onState, linked }) {
    Object.assign(this, { working, part, onAgain, onState });
    this.outline = new Outline(linked);
    this.words = element("span", { role: "status" });
    this.bar = element("progress", { "aria-label": "Progress" });
    this.clock = element("span");
    this.running = element("span", { class: "running" }, this.bar, this.clock, button("Stop", () => this.#stop()));
    this.problem = element("div", { class: "problem" });
    this.verdict = element("p", { class: "verdict", "aria-live": "polite" });
    this.take = button(takeLabel, () => onTake(this.answer.changes), { class: "primary take" });
    const result = element("div", { class: "result" }, this.verdict, this.take, this.outline.node);
    this.node = element("div", { class: "view" }, element("p", { class: "status" }, this.words, this.running), this.problem, result);
    panel.append(this.node);
    this.clear();
  }

  #enter(state, ...problem) {
    this.#requests.drop();
    this.#ticket = this.fault = null;
    this.node.dataset.state = this.state = state;
    this.take.disabled = state !== "current";
    this.running.hidden = true;
    setText(this.words, state === "working" ? this.working : "");
    this.problem.replaceChildren(...problem);
    this.outline.figures.drawFor(state === "current" ? JSON.parse(this.#shownFor) : null);
    this.onState(this);
  }

  clear() {
    this.#shownFor = null;
    this.isQuick = true;
    this.take.hidden = true;
    this.node.classList.remove("filled");
    this.verdict.replaceChildren();
    this.outline.node.replaceChildren();
    this.#enter("empty");
  }

  /** The inputs are changing, so no answer that is on its way counts any more. */
  wait() {
    this.#enter("working");
  }

  block(explanation, fault = null, state = "stale") {
    const outdated = this.#shownFor && element("p", {}, element("b", {}, "The results below are out of date."));
    this.#enter(state, element("div", { role: "alert" }, explanation, outdated));
    this.fault = fault;
  }

  /** Shows the answer to a request, or gives the problem with it; or nothing, if it was dropped. */
  async run(request, patience = 0) {
    const asked = JSON.stringify(request);
    this.wait();
    if (asked !== this.#shownFor) {
      const ticket = (this.#ticket = crypto.randomUUID());
      if (patience) await pause(patience);
      if (ticket !== this.#ticket) return undefined;
      const start = performance.now();
      this.#watch(ticket, start);
      const outcome = await this.#requests.ask("run", { ...request, gives: "outline", ticket });
      if (!outcome?.answer) return outcome?.problem;
      this.isQuick = performance.now() - start < QUICK;
      this.#show(outcome.answer);
      this.#shownFor = asked;
    }
    this.#enter("current");
    return null;
  }

  async #watch(ticket, start) {
    for (await pause(POLLING); ticket === this.#ticket; await pause(POLLING)) {
      const { done, total } = await ask(`progress/${ticket}`).catch(() => ({}));
      if (ticket !== this.#ticket) return;
      if (total) this.bar.value = done / total;
      else this.bar.removeAttribute("value");
      setText(this.clock, `${Math.round((performance.now() - start) / 1000)} s`);
      this.running.hidden = false;
    }
  }

  #stop() {
    const again = button("Run it again", () => this.onAgain(), { class: "link" });
    this.block(element("p", {}, "The run was stopped. ", again), null, "stopped");
    again.focus();
  }

  #show(answer) {
    this.answer = answer;
    const shown = this.part ? answer[this.part] : answer;
    this.take.hidden = !Object.keys(answer.changes).length;
    this.verdict.className = `verdict ${{ true: "met", false: "missed" }[shown.targets_met] ?? ""}`;
    setText(this.verdict, shown.verdict ?? "");
    this.node.classList.add("filled");
    this.outline.show({ warnings: answer.warnings, ...shown });
  }
}
