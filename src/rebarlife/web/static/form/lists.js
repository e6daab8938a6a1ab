// The editors of a case's lists: its treatments, and its options with their own treatments.

import { button, capitalised, element, setText } from "../common/dom.js";
import { makeField } from "./field.js";

const kindName = (kind) => capitalised(String(kind).replaceAll("-", " "));

/** Entries that can be added and removed. Each has a `node`, a `value` and `find(path)`. */
class Entries {
  node = element("div");
  entries = [];

  constructor(make, onEdit) {
    Object.assign(this, { make, onEdit });
  }

  get value() {
    return this.entries.map((entry) => entry.value);
  }

  set value(items) {
    this.entries = items.map((item) => this.#entry(item));
    this.node.replaceChildren(...this.entries.map((entry) => entry.node));
  }

  add(item) {
    const entry = this.#entry(item);
    this.entries.push(entry);
    this.node.append(entry.node);
    entry.node.open = true;
    entry.node.querySelector("input").select();
    this.onEdit();
  }

  #entry(item) {
    const entry = this.make(item, () => {
      this.entries = this.entries.filter((each) => each !== entry);
      entry.node.remove();
      this.node.parentNode.closest("details").querySelector("summary").focus();
      this.onEdit();
    });
    return entry;
  }

  /** `path` starts with the entry's number. */
  find([number, ...path]) {
    return this.entries[number - 1]?.find(path);
  }
}

/** One folding entry. `main`, `showError` and `node` let it stand in for a field. */
class Entry {
  constructor(item, schemas, onEdit, onRemove, noun) {
    this.item = item;
    this.edited = () => {
      this.retitle();
      onEdit();
    };
    this.fields = new Map(schemas.map((schema) => [schema.key, this.field(schema, item.fields[schema.key])]));
    this.title = element("b");
    this.about = element("span", { class: "about" });
    this.main = element("summary", {}, this.title, " ", this.about);
    this.error = element("p", { class: "error", role: "alert" });
    this.body = element("div", {}, [...this.fields.values()].map((field) => field.node));
    const remove = button(`Remove this ${noun}`, onRemove, { class: "link remove" });
    this.node = element("details", { class: `entry ${noun}` }, this.main, this.error, this.body, remove);
  }

  field(schema, value) {
    const field = makeField(schema, this.edited, { isRepeated: true });
    field.value = value ?? null;
    field.explain(schema.fallback ?? null);
    return field;
  }

  get value() {
    const fields = Object.fromEntries([...this.fields].map(([name, field]) => [name, field.value]));
    return { origin: this.item.origin, fields: { ...this.item.fields, ...fields } };
  }

  showError(message) {
    setText(this.error, message);
  }

  find([name]) {
    return this.fields.get(name) ?? this;
  }
}

class TreatmentEntry extends Entry {
  constructor(item, { lists, keys_of_kind: keysOfKind, units }, onEdit, onRemove) {
    const own = ["age", "date", "price", ...(keysOfKind[item.fields.kind] ?? [])];
    super(item, lists.treatment.filter(({ key }) => own.includes(key) || (key !== "kind" && item.fields[key])), onEdit, onRemove, "treatment");
    for (const [name, field] of this.fields) {
      field.usUnit = units()[`treatment.${name}`];
      // A default of nothing is the same in any unit, and must not bring millimetres into a US case.
      const { fallback } = field;
      field.explain(field.usUnit && fallback?.value.mean === "0" ? { ...fallback, value: { ...fallback.value, unit: field.usUnit } } : fallback);
    }
    this.retitle();
  }

  retitle() {
    const { kind, age, date } = this.value.fields;
    setText(this.title, kindName(kind));
    setText(this.about, age ? `at ${age.mean} ${age.unit === "year" ? "years" : age.unit}` : (date ?? ""));
  }
}

function treatments(context, onEdit) {
  const list = new Entries((item, onRemove) => new TreatmentEntry(item, context, onEdit, onRemove), onEdit);
  const add = (kind) => button(`+ ${kindName(kind)}`, () => list.add({ fields: { kind } }), { "aria-label": `Add ${kindName(kind).toLowerCase()}` });
  list.adders = element("p", { class: "buttons adders" }, Object.keys(context.keys_of_kind).map(add));
  return list;
}

class OptionEntry extends Entry {
  settings = new Map();

  constructor(item, context, onEdit, onRemove) {
    super(item, context.lists.option, onEdit, onRemove, "option");
    this.context = context;
    this.settingsNode = element("div");
    this.treatments = treatments(context, this.edited);
    this.treatments.value = item.treatments ?? [];
    const groups = context.tables.filter((table) => table.key && table.tab === null);
    const picker = element(
      "select",
      { "aria-label": "Input to change" },
      new Option("Change an input…", ""),
      groups.map(({ label, fields }) => element("optgroup", { label }, fields.map(({ key }) => new Option(context.nameOf(key), key)))),
    );
    const change = button("Add", () => {
      if (!picker.value) return picker.focus();
      (this.settings.get(picker.value) ?? this.#set(picker.value, context.valueOf(picker.value))).main.focus();
      picker.value = "";
      return this.edited();
    });
    const changer = element("div", { class: "field" }, element("div", { class: "row changer" }, picker, change));
    this.body.append(this.settingsNode, changer, this.treatments.node, this.treatments.adders);
    for (const [key, value] of Object.entries(item.settings ?? {})) this.#set(key, value);
    this.retitle();
  }

  /** A key that the form lacks, such as a part of a distribution, is typed as it is for --set. */
  #set(key, value) {
    const known = this.context.schemaOf(key);
    const field = this.field({ about: "", ...known, key, label: known ? this.context.nameOf(key) : key }, value);
    field.usUnit = this.context.units()[key];
    field.draw();
    const remove = () => {
      this.settings.delete(key);
      field.node.remove();
      this.main.focus();
      this.edited();
    };
    field.node.querySelector(".clear")?.remove();
    field.node.append(button("Remove", remove, { class: "link clear", "aria-label": `Remove ${field.schema.label}` }));
    this.settings.set(key, field);
    this.settingsNode.append(field.node);
    return field;
  }

  get value() {
    const settings = Object.fromEntries([...this.settings].map(([key, field]) => [key, field.value]));
    return { ...super.value, settings, treatments: this.treatments.value };
  }

  retitle() {
    const changed = [...this.settings.values()].map((field) => field.schema.label);
    const treated = this.treatments.entries.map((entry) => `${entry.title.textContent} ${entry.about.textContent}`.trim());
    setText(this.title, this.value.fields.name ?? "No name");
    setText(this.about, [...changed, ...treated].join("; ").toLowerCase());
  }

  find(path) {
    if (path[0] === "treatments") return this.treatments.find(path.slice(1)) ?? this;
    return this.settings.get(path.join(".")) ?? super.find(path);
  }
}

/** A list as a part of the form, beside its tables. */
class List {
  #wrong;

  constructor(schema, list, adders) {
    Object.assign(this, { schema, list });
    this.main = element("summary", {}, element("h2", {}, schema.label), " ", element("span", { class: "about" }, schema.about));
    this.error = element("p", { class: "error", role: "alert" });
    this.node = element("details", { class: "table", "data-table": schema.key }, this.main, this.error, list.node, adders);
  }

  get isGiven() {
    return this.list.entries.length > 0;
  }

  load(state) {
    this.list.value = state.lists?.[this.schema.key] ?? [];
    this.node.open = this.isGiven;
  }

  /** The field or the entry that a problem is about, if it is in this list. */
  find({ key, message = "" }) {
    const path = (key ?? "").replace(/\[(\d+)\]/g, ".$1").split(".");
    if (path[0] === this.schema.key) return this.list.find(path.slice(1)) ?? this;
    const named = this.list.entries.find((entry) => message.includes(`(in the option "${entry.value.fields.name}")`));
    return named?.find(path);
  }

  showError(message) {
    setText(this.error, message);
  }

  explain(error) {
    const wrong = error && this.find(error);
    if (wrong !== this.#wrong) this.#wrong?.showError("");
    (this.#wrong = wrong)?.showError(error.message);
  }
}

export function makeLists(context, onEdit) {
  const own = treatments(context, () => onEdit("treatment", own.value));
  const edited = () => onEdit("option", options.value);
  const options = new Entries((item, onRemove) => new OptionEntry(item, context, edited, onRemove), edited);
  const addOption = () => {
    let number = options.entries.length + 1;
    while (options.value.some(({ fields }) => fields.name === `Option ${number}`)) number++;
    for (const entry of options.entries) entry.node.open = false;
    options.add({ fields: { name: `Option ${number}` } });
  };
  const adder = element("p", { class: "buttons adders" }, button("+ Option", addOption, { "aria-label": "Add an option" }));
  const lists = [
    new List({ key: "option", label: "Options", about: "weighed against the case as it is", tab: "choose" }, options, adder),
    new List({ key: "treatment", label: "Treatments", about: "done or decided, whatever the option", tab: "choose" }, own, own.adders),
  ];
  return { lists, addOption };
}
