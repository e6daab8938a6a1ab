// The profile file and what the user says about it.

import { TYPING_PAUSE } from "./case.js";
import { byId, element, setText } from "./dom.js";
import { makeField } from "./field.js";
import { onChosen, upload } from "./files.js";

export class Profiles {
  #chosen = null;
  #upload = null;
  #timer;

  constructor(view, { fit_options: options, largest_upload: largest }) {
    this.view = view;
    this.fields = options.map((option) => {
      const field = makeField(option, () => this.#edited());
      byId(option.is_common ? "fit-options" : "fit-more").append(field.node);
      return field;
    });
    byId("choose-profiles").addEventListener("click", () => byId("profiles").click());
    onChosen(byId("profiles"), (file) => this.#choose(file, largest));
  }

  /** Null until there is a file. */
  get request() {
    const options = Object.fromEntries(this.fields.map((field) => [field.schema.key, field.value ?? ""]));
    return this.#upload && { analysis: "fit", ...this.#upload, options };
  }

  async #choose(file, largest) {
    this.#upload = null;
    this.view.clear();
    this.#explain(null);
    this.#chosen = file;
    setText(byId("profiles-name"), file.name);
    try {
      const read = await upload(file, largest);
      if (file !== this.#chosen) return;
      this.#upload = read;
      await this.#fit();
    } catch (problem) {
      this.#explain(problem);
    }
  }

  #edited() {
    if (!this.#upload) return;
    this.view.wait();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#upload && this.#fit(), 2 * TYPING_PAUSE);
  }

  async #fit() {
    const problem = await this.view.run(this.request);
    if (problem !== undefined) this.#explain(problem);
  }

  #explain(problem) {
    const wrong = this.fields.find((field) => field.schema.key === problem?.key);
    for (const field of this.fields) field.showError(field === wrong ? problem.message : "");
    if (wrong && !wrong.schema.is_common) byId("fit-more").parentElement.open = true;
    if (!problem) return;
    const place = problem.key ? `${problem.key}: ` : "";
    this.view.block(element("p", {}, wrong ? `To fit this file, see “${wrong.schema.label}” above.` : place + problem.message));
  }
}
