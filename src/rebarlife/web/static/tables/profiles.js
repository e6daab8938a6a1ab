// The profile file and what the user says about it.

import { TYPING_PAUSE } from "../case.js";
import { byId, element, setText } from "../common/dom.js";
import { pick, TABLES, upload } from "../common/files.js";
import { recall, remember } from "../common/memory.js";
import { makeField } from "../form/field.js";

export class Profiles {
  #chosen = null;
  #upload = null;

  constructor(view, { fit_options: options, largest_upload: largest }) {
    this.view = view;
    this.fields = options.map((option) => {
      const field = makeField(option, () => this.#edited());
      byId(option.is_common ? "fit-options" : "fit-more").append(field.node);
      return field;
    });
    byId("choose-profiles").addEventListener("click", () => pick({ accept: TABLES }, ([file]) => this.#choose(file, largest)));
    this.#upload = recall("profiles");
    if (this.#upload) setText(byId("profiles-name"), this.#upload.file);
    for (const field of this.fields) field.value = recall("fit")?.[field.schema.key] || null;
  }

  /** For a file that a reload has kept, or a fit that was stopped. */
  catchUp() {
    if (this.#upload && this.view.state !== "current") this.#fit();
  }

  /** Null until there is a file. */
  get request() {
    return this.#upload && { analysis: "fit", ...this.#upload, options: this.#options };
  }

  get #options() {
    return Object.fromEntries(this.fields.map((field) => [field.schema.key, field.value ?? ""]));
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
      remember("profiles", (this.#upload = read));
      await this.#fit();
    } catch (problem) {
      this.#explain(problem);
    }
  }

  #edited() {
    remember("fit", this.#options);
    if (this.#upload) this.#fit(TYPING_PAUSE);
  }

  async #fit(patience) {
    const problem = await this.view.run(this.request, patience);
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
