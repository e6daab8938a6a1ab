// The tables of a tab: the surveys, the gauge readings or the inventory.

import { Latest } from "../common/api.js";
import { button, byId, element, setText } from "../common/dom.js";
import { lastPart, pick, stem, TABLES, upload } from "../common/files.js";
import { attempt } from "../common/notice.js";
import { Card } from "./card.js";

const SURVEYS = "inspection.files";
const READINGS = "monitoring.readings";
const REFUSED = "The file was not added.";

class Uploads {
  #requests = new Latest();
  cards = [];

  constructor(id, description, form) {
    Object.assign(this, { id, description, form });
    this.node = byId(id).querySelector(".uploads");
    this.problem = element("p", { class: "problem", role: "alert" });
    this.node.before(this.problem);
    const own = description.meanings[id].map((name) => [name, name.replaceAll("_", " ")]);
    this.meanings = [["Read as", own]];
    this.fields = description.lists[SURVEYS].filter(({ key }) => key === "decimal" || key === "dates");
    const add = attempt(REFUSED, (files) => this.#add(files));
    byId(id).querySelector(".upload").addEventListener("click", () => pick({ accept: TABLES, multiple: this.takesSeveral }, add));
  }

  load(openCase) {
    this.case = openCase;
    this.cards = this.items().map((item) => this.#card(structuredClone(item)));
    this.node.replaceChildren(...this.cards.map((card) => card.node));
  }

  has(name) {
    return this.cards.some((card) => card.name === name);
  }

  /** The inputs are changing, or have an `error`. */
  wait(error) {
    this.#requests.drop();
    this.node.dataset.state = error ? "stale" : "working";
    setText(this.problem, "");
  }

  /** Whether all tables can be read; or null, if the answer no longer counts. */
  async read(request) {
    const outcome = this.cards.length ? await this.#requests.ask("tables", request) : { answer: { tables: [] } };
    if (!outcome) return null;
    this.node.dataset.state = outcome.answer ? "current" : "stale";
    setText(this.problem, outcome.problem?.message ?? "");
    outcome.answer?.tables.forEach((reading, index) => this.cards[index].show(reading, this.extra?.(reading)));
    return outcome.answer?.tables.every((reading) => !reading.is_missing && !reading.problem) ?? false;
  }

  async keep(name, file) {
    const { largest_upload: each, largest_uploads: all } = this.description;
    return this.case.addFile(name, await upload(file, each), all);
  }

  /** A file that the case already names takes its place, in whatever folder it was. */
  async #add(files) {
    try {
      for (const file of files) {
        const alike = this.cards.filter((card) => lastPart(card.name) === file.name);
        const replaces = ({ name }) => confirm(`${name} is already here. Replace it?\n\nCancel keeps both, as two surveys.`);
        const named = alike.find((card) => !this.case.holds(card.name)) ?? alike.find(replaces);
        const name = await this.keep(named?.name ?? this.free(file.name), file);
        if (named) named.name = name;
        else this.cards.push(this.#card({ fields: { file: name } }));
      }
    } finally {
      this.#changed();
    }
  }

  async #replace(card, [file]) {
    const old = card.name;
    card.name = await this.keep(lastPart(old) === file.name ? old : this.free(file.name), file);
    this.#forget(old);
    this.#changed();
  }

  /** So that an upload never takes the place of another by chance. */
  free(name) {
    let free = name;
    for (let number = 2; this.case.holds(free); number++) free = `${stem(name)} (${number})${name.slice(stem(name).length)}`;
    return free;
  }

  #forget(name) {
    if (!this.has(name)) this.case.removeFile(name);
  }

  #card(item) {
    return new Card(item, {
      fields: this.fields,
      meanings: this.meanings,
      isOpen: Boolean(this.takesSeveral),
      several: this.takesSeveral ? this.description.kinds : [],
      form: this.form,
      onEdit: () => this.write(),
      onChoose: (card) => pick({ accept: TABLES }, attempt(REFUSED, (files) => this.#replace(card, files))),
      onRemove: (card) => {
        this.cards = this.cards.filter((each) => each !== card);
        for (const name of [card.name, ...(this.named ?? [])]) this.#forget(name);
        this.#changed();
        byId("outputs").focus();
      },
    });
  }

  #changed() {
    this.node.replaceChildren(...this.cards.map((card) => card.node));
    this.write();
  }
}

export class Surveys extends Uploads {
  takesSeveral = true;

  constructor(id, description, form) {
    super(id, description, form);
    this.fields = description.lists[SURVEYS].filter(({ key }) => key !== "file" && key !== "sheet");
  }

  items() {
    return this.case.state.lists?.[SURVEYS] ?? [];
  }

  write() {
    this.case.change({ [SURVEYS]: this.cards.map((card) => card.item) });
  }

  /** This tab has no result beside which an error could stand. */
  wait(error) {
    super.wait(error);
    const table = this.cards[error?.key?.match(/^inspection\.files\[(\d+)\]/)?.[1] - 1];
    if (error) setText(this.problem, `${table?.name ?? this.form.nameOf(error) ?? "The case"}: ${error.message}`);
  }
}

export class Gauges extends Uploads {
  items() {
    const file = this.case.state.values?.[READINGS];
    const item = this.case.tables.monitor;
    return file ? [{ ...item, fields: { ...item?.fields, file } }] : [];
  }

  write() {
    this.case.change({ [READINGS]: this.cards[0]?.name ?? null });
    this.case.describeTable("monitor", this.cards[0]?.item);
  }
}

export class Inventory extends Uploads {
  constructor(id, description, form) {
    super(id, description, form);
    this.fields.push(...description.ranking_fields);
    // A number in a column moves the mean of a distribution, and keeps its scatter.
    const parts = ({ key, distributions }) => {
      const name = form.nameOf({ key }).toLowerCase();
      return distributions?.length > 1 ? [[`${key}.mean`, name], [`${key}.sd`, `${name} (sd)`]] : [[key, name]];
    };
    const tables = description.tables.filter(({ tab }) => tab === null);
    this.meanings.push(...tables.map(({ label, fields }) => [label, fields.filter(({ key }) => key !== "name").flatMap(parts)]));
  }

  items() {
    return this.case.tables.portfolio ? [this.case.tables.portfolio] : [];
  }

  write() {
    this.case.describeTable("portfolio", this.cards[0]?.item);
  }

  /** The cases that the rows name, and their tables. */
  extra({ named = [] }) {
    this.named = named;
    const missing = named.filter((name) => !this.case.holds(name));
    const add = attempt(REFUSED, async (files) => {
      try {
        for (const file of files) {
          const fits = (name) => lastPart(name) === file.name;
          const name = missing.find(fits) ?? named.find(fits);
          // A table that comes with its case is not yet known to be needed.
          await this.keep(name ?? this.free(file.name), file);
        }
      } finally {
        this.write();
      }
    });
    const choose = () => pick({ accept: `.toml,${TABLES}`, multiple: true }, add);
    if (!missing.length) return named.length > 0 && element("p", {}, `Its rows use ${named.join(", ")}. `, button("Replace these", choose, { class: "link" }));
    const words = element("p", {}, `Its rows need files that have not been uploaded: ${missing.join(", ")}.`);
    return element("div", { class: "caution" }, words, element("p", { class: "buttons" }, button("Upload these files", choose)));
  }
}
