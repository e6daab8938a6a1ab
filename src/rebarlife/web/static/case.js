// The open case: the text that it started from, every field changed since, and its files.
// Each request brings all of that, so no edit depends on an earlier answer having arrived.

import { Latest, Problem } from "./common/api.js";
import { pause } from "./common/dom.js";
import { remember } from "./common/memory.js";
import { notify } from "./common/notice.js";

/** An edit is sent at once. What is slow, or would be a reproach, waits this long for more typing. */
export const TYPING_PAUSE = 400;

const tidy = (name) => name.replaceAll("\\", "/").replace(/(^|\/)(\.\/)+/g, "$1");

export class OpenCase {
  #requests = new Latest();
  #changes = {};
  #waiting = [];
  #edits = 0;
  #base;
  #asked;

  /**
   * `state` is the server's answer about the text. The listeners hear of each change.
   * `files` are in base64 by name, and `tables` says how to read those that the case does not list.
   */
  constructor({ file, files = {}, tables = {}, isSaved = true }, state, { onPending, onSettled }) {
    Object.assign(this, { file, tables, state, onPending, onSettled });
    this.#base = this.text = state.text;
    this.#keep(files);
    this.savedText = isSaved ? state.text : null;
    this.areFilesSaved = isSaved;
    this.error = state.error;
    this.isPending = false;
    /** Whether `text` holds every change. */
    this.isWhole = true;
  }

  get hasFiles() {
    return Object.keys(this.files).length > 0;
  }

  get isUnsaved() {
    return !this.isWhole || this.text !== this.savedText || (this.hasFiles && !this.areFilesSaved);
  }

  /** What a reload starts from, beside the files. */
  get memory() {
    const { file, tables, text } = this;
    return { file, tables, text, edit: { text: this.#base, changes: this.#changes }, isSaved: !this.isUnsaved };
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

  holds(name) {
    return Object.hasOwn(this.files, tidy(name));
  }

  /** Keeps an upload as `name`, or under its own name if that leads out of a folder. Gives the name. */
  addFile(name, { file, content }, largest) {
    const kept = /^\/|:|(^|\/)\.\.\//.test(tidy(name)) ? file.replaceAll(":", "-") : name;
    const files = { ...this.files, [tidy(kept)]: content };
    if (0.75 * Object.values(files).reduce((sum, each) => sum + each.length, 0) > largest) {
      throw new Problem({ message: `Together the files are larger than the page's limit of ${largest / 1e6} MB.` });
    }
    this.#keep(files);
    return kept;
  }

  removeFile(name) {
    this.#keep(Object.fromEntries(Object.entries(this.files).filter(([each]) => each !== tidy(name))));
  }

  describeTable(name, item) {
    if (item) this.tables[name] = item;
    else delete this.tables[name];
    this.areFilesSaved = false;
    this.refresh();
  }

  #keep(files) {
    this.files = files;
    this.areFilesSaved = false;
    if (!remember("files", files) && this.hasFiles) notify("This browser cannot keep the tables over a reload. Save the ZIP first.");
  }

  refresh() {
    this.isPending = true;
    this.isWhole = false;
    this.#send(++this.#edits);
    this.onPending();
  }

  /** Resolves once the server has answered the last change; one that failed is tried again. */
  async settled() {
    if (!this.isWhole && !this.isPending) this.refresh();
    if (this.isPending) await new Promise((resolve) => this.#waiting.push(resolve));
  }

  close() {
    this.#edits++;
    this.#requests.drop();
  }

  async #send(edit) {
    const typing = pause(TYPING_PAUSE);
    // Or a burst of edits would fill the server's queue, and the last be refused.
    await Promise.race([this.#asked, pause(TYPING_PAUSE)]);
    if (edit !== this.#edits) return;
    this.#asked = this.#requests.ask("case", { file: this.file, text: this.#base, changes: this.#changes });
    const outcome = await this.#asked;
    if (!outcome) return;
    const state = outcome.answer ?? { error: outcome.problem };
    if (state.error || this.isRewritten) await typing;
    if (edit !== this.#edits) return;
    this.isPending = false;
    this.isWhole = Boolean(outcome.answer);
    this.text = state.text ?? this.text;
    this.error = state.error;
    if (state.values) this.state = state;
    const isRewritten = this.isRewritten && this.isWhole;
    if (isRewritten) this.isRewritten = false;
    this.onSettled(state, isRewritten);
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
