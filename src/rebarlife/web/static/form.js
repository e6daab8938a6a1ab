// The case's form: one folding part for each table, with what is in use first.

import { arrange, button, element, hasFocus, setText } from "./dom.js";
import { makeField } from "./field.js";

const DOTTED_KEY = /\b([a-z_]+\.[a-z_0-9]+)\b/g;

class Table {
  constructor(schema, onEdit) {
    this.schema = schema;
    this.fields = schema.fields.map((field) => makeField(field, onEdit));
    this.state = element("span", { class: "about" });
    this.error = element("p", { class: "error", role: "alert" });
    this.first = element("div");
    this.rest = element("div");
    this.restTitle = element("summary");
    this.more = element("details", { class: "more" }, this.restTitle, this.rest);
    const title = element("summary", {}, element("h2", {}, schema.label), " ", this.state);
    this.node = element("details", { class: "table", "data-table": schema.key }, title, this.error, this.first, this.more);
  }

  /** Fields only come forward while a case is open, so that none vanishes as it is edited. */
  layOut(leads, isUsed) {
    const staysPut = (field) => hasFocus(field.node) && this.rest.contains(field.node);
    const hadAny = this.first.children.length > 0;
    const first = this.fields.filter((field) => this.first.contains(field.node) || (leads(field) && !staysPut(field)));
    const rest = this.fields.filter((field) => !first.includes(field));
    const used = rest.filter(isUsed);
    arrange(this.first, first.map((field) => field.node));
    arrange(this.rest, [...used, ...rest.filter((field) => !isUsed(field))].map((field) => field.node));
    this.more.hidden = !rest.length;
    this.more.classList.toggle("only", !first.length);
    if (!first.length) this.more.open = true;
    else if (!hadAny) {
      this.node.open = true;
      this.more.open = hasFocus(this.more);
    }
    setText(this.restTitle, `${rest.length} more${used.length ? ` (${used.length} in use)` : ""}`);
    setText(this.state, !this.fields.some(isUsed) ? "not in use" : first.length ? "" : "defaults");
  }
}

export class Form {
  #used = null;
  #fallbacks = {};
  #units = {};

  constructor(node, tables, onEdit) {
    this.node = node;
    this.tables = tables.map((table) => new Table(table, onEdit));
    this.fields = new Map(this.tables.flatMap((table) => table.fields.map((field) => [field.schema.key, field])));
  }

  /** Starts afresh: first the tables that the case gives, then the others that it uses. */
  load(state) {
    this.#used = null;
    this.#fallbacks = {};
    this.#units = {};
    for (const [key, field] of this.fields) {
      field.explain(null);
      field.value = state.values?.[key] ?? null;
    }
    for (const table of this.tables) {
      table.first.replaceChildren();
      table.node.open = false;
    }
    this.update(state);
    const rank = ({ schema, fields }) => {
      if (!schema.key || fields.some((field) => field.value !== null)) return 0;
      return fields.some((field) => this.#isUsed(field)) ? 1 : 2;
    };
    this.node.replaceChildren(...[...this.tables].sort((a, b) => rank(a) - rank(b)).map((table) => table.node));
    this.node.inert = !state.values;
  }

  /** What an error keeps the server from saying stays as it was. */
  update({ values, used, fallbacks, units, error }) {
    this.#used = used ?? this.#used;
    this.#fallbacks = fallbacks ?? this.#fallbacks;
    this.#units = units ?? this.#units;
    for (const [key, field] of this.fields) {
      field.usUnit = this.#units[key];
      field.explain(this.#fallbacks[key] ?? null, this.#remark(field, values?.[key]));
      field.showError(key === error?.key ? error.message : "");
    }
    const named = error?.message.match(DOTTED_KEY) ?? [];
    const leads = (field) => {
      const { key, options } = field.schema;
      const choosesModel = options && !key.endsWith(".governs");
      const isAtDefault = field.fallback && !field.fallback.is_preset && !choosesModel;
      const isAtFault = key === error?.key || named.includes(key);
      return field.value !== null || isAtFault || (this.#used?.includes(key) && !isAtDefault);
    };
    for (const table of this.tables) {
      table.layOut(leads, (field) => this.#isUsed(field));
      setText(table.error, table.schema.key === error?.key ? error.message : "");
    }
    if (error) this.#unfold(error.key);
  }

  #isUsed(field) {
    return this.#used?.includes(field.schema.key) ?? true;
  }

  #remark(field, read) {
    if (!this.#isUsed(field)) return field.value !== null || field.fallback ? "Not used by this forecast." : "";
    const hasOwnUnit = read?.mean && read.unit && field.value && read.unit !== field.value.unit;
    return hasOwnUnit ? `Read as ${read.mean} ${read.unit}.` : "";
  }

  #tableOf(key) {
    return this.tables.find((table) => table.schema.key === key || table.fields.includes(this.fields.get(key)));
  }

  #unfold(key) {
    const table = this.#tableOf(key);
    if (table) table.node.open = true;
    if (table?.rest.contains(this.fields.get(key)?.node ?? null)) table.more.open = true;
    return table;
  }

  /** The words for a key or a table, or null if the form does not have it. */
  nameOf(key) {
    const table = this.#tableOf(key)?.schema;
    return table ? [table.label, this.fields.get(key)?.schema.label.toLowerCase()].filter(Boolean).join(", ") : null;
  }

  /** A message in which each key leads to its field. */
  linked(message) {
    const link = (key) => button(key, () => this.goTo(key), { class: "link" });
    return message.split(DOTTED_KEY).map((part, index) => (index % 2 && this.fields.has(part) ? link(part) : part));
  }

  goTo(key) {
    const table = this.#unfold(key);
    const target = this.fields.get(key)?.main ?? table.node.querySelector("summary");
    target.focus({ preventScroll: true });
    target.scrollIntoView({ block: "center" });
  }
}
