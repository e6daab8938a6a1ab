// The case's form: one folding part for each table and list, with what is in use first.

import { arrange, button, byId, element, hasFocus, setText } from "../common/dom.js";
import { makeField } from "./field.js";
import { makeLists } from "./lists.js";

const DOTTED_KEY = /\b([a-z_]+\.[a-z_0-9]+)\b/g;

class Table {
  constructor(schema, onEdit) {
    this.schema = schema;
    this.fields = schema.fields.map((field) => makeField(field, onEdit));
    /** Whether it is an input of the plain forecast, which tells what it uses. */
    this.isForecast = schema.tab === null;
    this.state = element("span", { class: "about" });
    this.error = element("p", { class: "error", role: "alert" });
    this.first = element("div");
    this.rest = element("div");
    this.restTitle = element("summary");
    this.more = element("details", { class: "more" }, this.restTitle, this.rest);
    this.main = element("summary", {}, element("h2", {}, schema.label), " ", this.state);
    this.node = element("details", { class: "table", "data-table": schema.key }, this.main, this.error, this.first, this.more);
  }

  get isGiven() {
    return !this.schema.key || this.fields.some((field) => field.value !== null);
  }

  find({ key }) {
    return key === this.schema.key ? this : this.fields.find((field) => field.schema.key === key);
  }

  /** Fields only come forward while a case is open, so that none vanishes as it is edited. */
  layOut(leads, isUsed) {
    const staysPut = (field) => hasFocus(field.node) && this.rest.contains(field.node);
    const hadAny = this.first.children.length > 0;
    const comesFirst = (field) => field.schema.is_common || leads(field);
    const first = this.fields.filter((field) => this.first.contains(field.node) || (comesFirst(field) && !staysPut(field)));
    const rest = this.fields.filter((field) => !first.includes(field));
    const used = rest.filter(isUsed);
    arrange(this.first, first.map((field) => field.node));
    arrange(this.rest, [...used, ...rest.filter((field) => !isUsed(field))].map((field) => field.node));
    this.more.hidden = !rest.length;
    this.more.classList.toggle("only", !first.length);
    if (!first.length) this.more.open = true;
    else if (!hadAny) {
      this.node.open ||= this.isForecast;
      this.more.open = hasFocus(this.more);
    }
    setText(this.restTitle, `${rest.length} more${used.length && this.isForecast ? ` (${used.length} in use)` : ""}`);
    if (this.isForecast) setText(this.state, !this.fields.some(isUsed) ? "not in use" : first.length ? "" : "defaults");
  }
}

export class Form {
  #used = null;
  #fallbacks = {};
  #units = {};
  #inOrder = [];
  #tab;

  constructor(node, description, onEdit) {
    this.node = node;
    this.tables = description.tables.map((table) => new Table(table, onEdit));
    this.fields = new Map(this.tables.flatMap((table) => table.fields.map((field) => [field.schema.key, field])));
    const context = {
      ...description,
      units: () => this.#units,
      nameOf: (key) => this.nameOf({ key }),
      schemaOf: (key) => this.fields.get(key)?.schema,
      valueOf: (key) => this.fields.get(key).value ?? this.#fallbacks[key]?.value,
    };
    const { lists, addOption } = makeLists(context, onEdit);
    this.lists = lists;
    this.addOption = () => {
      this.goTo({ key: "option" });
      addOption();
    };
  }

  /** Starts afresh: first the tables that the case gives, then the others that it uses. */
  load(state) {
    this.#used = this.#tab = null;
    this.#fallbacks = {};
    this.#units = state.units ?? {};
    for (const [key, field] of this.fields) {
      field.explain(null);
      field.value = state.values?.[key] ?? null;
    }
    for (const table of this.tables) {
      table.first.replaceChildren();
      table.node.open = false;
    }
    for (const list of this.lists) list.load(state);
    this.update(state);
    const rank = (part) => {
      if (!part.isForecast) return part.isGiven ? 1 : 3;
      return part.isGiven ? 0 : part.fields.some((field) => this.#isUsed(field)) ? 2 : 4;
    };
    this.#inOrder = [...this.tables, ...this.lists].sort((a, b) => rank(a) - rank(b));
    this.node.replaceChildren(...this.#inOrder.map((part) => part.node));
    this.node.inert = !state.values;
  }

  /** The inputs that belong to a tab stand first while it is in sight. */
  bringForward(tab) {
    const ofTab = (name) => [this.lists[0], ...this.tables, ...this.lists.slice(1)].filter((part) => name && part.schema.tab === name);
    const [leaving, own] = [ofTab(this.#tab), ofTab(tab)];
    if (tab === this.#tab) return;
    this.#tab = tab;
    for (const part of leaving) part.node.open &&= part.isGiven;
    for (const part of own) part.node.open ||= part !== this.lists[1];
    arrange(this.node, [...new Set([...own, ...this.#inOrder])].map((part) => part.node));
    if (own.length || leaving.length) byId("inputs").scrollTop = 0;
  }

  /** What an error keeps the server from saying stays as it was. */
  update({ values, used, fallbacks, units, error }) {
    this.#used = used ?? this.#used;
    this.#fallbacks = fallbacks ?? this.#fallbacks;
    this.#units = units ?? this.#units;
    const fault = this.lists.some((list) => error && list.find(error)) ? null : error;
    const named = fault?.message.match(DOTTED_KEY) ?? [];
    for (const table of this.tables) {
      for (const field of table.fields) {
        const { key } = field.schema;
        field.usUnit = this.#units[key];
        field.explain(this.#fallbacks[key] ?? null, this.#remark(table, field, values?.[key]));
        field.showError(key === fault?.key ? fault.message : "");
      }
      const leads = (field) => {
        const { key, options } = field.schema;
        const choosesModel = options && !key.endsWith(".governs");
        const isAtDefault = field.fallback && !field.fallback.is_preset && !choosesModel;
        const isAtFault = key === fault?.key || named.includes(key);
        return field.value !== null || isAtFault || (table.isForecast && this.#used?.includes(key) && !isAtDefault);
      };
      table.layOut(leads, (field) => this.#isUsed(field));
      setText(table.error, table.schema.key === fault?.key ? fault.message : "");
    }
    for (const list of this.lists) list.explain(error);
    if (error) this.#unfold(error);
  }

  #isUsed(field) {
    return this.#used?.includes(field.schema.key) ?? true;
  }

  #remark(table, field, read) {
    if (table.isForecast && !this.#isUsed(field)) return field.value !== null || field.fallback ? "Not used by this forecast." : "";
    const hasOwnUnit = read?.mean && read.unit && field.value && read.unit !== field.value.unit;
    return hasOwnUnit ? `Read as ${read.mean} ${read.unit}.` : "";
  }

  /** The table or list that a problem is about, and the field or entry in it. */
  #find(problem) {
    const part = [...(this.lists ?? []), ...this.tables].find((each) => each.find(problem));
    return [part, part?.find(problem)];
  }

  #unfold(problem) {
    const [, target] = this.#find(problem);
    for (let fold = target?.node.closest("details"); fold; fold = fold.parentElement?.closest("details")) fold.open = true;
    return target;
  }

  /** The words for a problem's key, or null if the form does not have it. */
  nameOf(problem) {
    const [part, target] = this.#find(problem);
    const own = target !== part && (target.schema?.label ?? target.title.textContent);
    return part ? [part.schema.label, own && own.toLowerCase()].filter(Boolean).join(", ") : null;
  }

  /** A message in which each key leads to its field. */
  linked(message) {
    const link = (key) => button(key, () => this.goTo({ key }), { class: "link" });
    return message.split(DOTTED_KEY).map((part, index) => (index % 2 && this.fields.has(part) ? link(part) : part));
  }

  goTo(problem) {
    this.onGoTo();
    const { main } = this.#unfold(problem);
    main.focus({ preventScroll: true });
    main.scrollIntoView({ block: "center" });
  }
}
