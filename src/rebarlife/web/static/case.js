// The open case: the text that it started from, and every field changed since.
// Each request brings all of that, so no edit depends on an earlier answer having arrived.

import { Latest } from "./api.js";

export const TYPING_PAUSE = 120;

export class OpenCase {
  #requests = new Latest();
  #changes = {};
  #waiting = [];
  #timer;
  #base;

  /** `state` is the server's answer about the text. The listeners hear of each change. */
  constructor(file, state, { onPending, onSettled }) {
    Object.assign(this, { file, onPending, onSettled });
    this.#base = this.text = this.savedText = state.text;
    this.error = state.error;
    this.isPending = false;
    /** Whether `text` holds every change. */
    this.isWhole = true;
  }

  get isUnsaved() {
    return !this.isWhole || this.text !== this.savedText;
  }

  change(changes) {
    Object.assign(this.#changes, changes);
    this.refresh();
  }

  rewrite(text) {
    this.#base = text;
    this.#changes = {};
    this.isRewritten = true;
    this.refresh();
  }

  refresh() {
    this.close();
    this.isPending = true;
    this.isWhole = false;
    this.#timer = setTimeout(() => this.#send(), TYPING_PAUSE);
    this.onPending();
  }

  /** Resolves once the server has answered the last change; one that failed is tried again. */
  async settled() {
    if (!this.isWhole && !this.isPending) this.refresh();
    if (this.isPending) await new Promise((resolve) => this.#waiting.push(resolve));
  }

  close() {
    clearTimeout(this.#timer);
    this.#requests.drop();
  }

  async #send() {
    const outcome = await this.#requests.ask("case", { file: this.file, text: this.#base, changes: this.#changes });
    if (!outcome) return;
    const state = outcome.answer ?? { error: outcome.problem };
    this.isPending = false;
    this.isWhole = Boolean(outcome.answer);
    this.text = state.text ?? this.text;
    this.error = state.error;
    const isRewritten = this.isRewritten && this.isWhole;
    if (isRewritten) this.isRewritten = false;
    this.onSettled(state, isRewritten);
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
