// One uploaded table: what it was read as, what is in doubt, and the choices that settle that.

import { button, element, scrolling, setText } from "../common/dom.js";
import { makeField } from "../form/field.js";

const LEAVE_OUT = "-";

const same = (a, b) => String(a).toLowerCase() === String(b).toLowerCase();
const plain = (meaning) => meaning.replaceAll("_", " ");

export class Card {
  #reading = null;

  /**
   * `item` is the table's entry, which the card changes before it calls `onEdit`.
   * `meanings` are what a column can be read as, in groups of [name, label]; `several` may stand in many columns.
   */
  constructor(item, { fields, meanings, several, isOpen, form, onEdit, onChoose, onRemove }) {
    this.item = { columns: {}, units: {}, ignore: [], ...item };
    Object.assign(this, { meanings, several, form, onEdit, onChoose });
    this.fields = fields.map((schema) => {
      const field = makeField(schema, (key, value) => this.#settle({ part: "fields", name: key, value }), { isRepeated: true });
      field.value = item.fields[schema.key] ?? null;
      field.explain(schema.fallback ?? null);
      return field;
    });
    const some = (isCommon) => element("div", { class: "options" }, this.fields.filter((field) => Boolean(field.schema.is_common) === isCommon).map((field) => field.node));
    for (const part of ["said", "chosen", "preview", "notes"]) this[part] = element("div", { class: part });
    this.title = element("h2");
    const links = [button("Replace", () => onChoose(this), { class: "link" }), button("Remove", () => onRemove(this), { class: "link" })];
    const more = element("details", { class: "more" }, element("summary", {}, "How it was read"), this.notes, some(false));
    this.details = element("details", { class: "more" }, element("summary", {}, "Columns and first rows"), this.preview, this.chosen, more);
    this.details.open = isOpen;
    this.node = element("section", { class: "card" }, element("div", { class: "heading" }, this.title, links), this.said, this.details, some(true));
    this.name = item.fields.file;
  }

  get name() {
    return this.item.fields.file;
  }

  set name(name) {
    this.item.fields.file = this.node.ariaLabel = name;
    setText(this.title, name);
  }

  /** `extra` is shown below the summary. */
  show(reading, extra) {
    this.#reading = reading;
    const { is_missing: isMissing, summary = [], doubts = [], problem, notes = [] } = reading;
    this.node.dataset.state = isMissing || problem ? "wrong" : doubts.length ? "doubtful" : "read";
    this.details.hidden = Boolean(isMissing);
    this.details.open ||= Boolean(problem?.choices.length || doubts.length || (problem && !problem.key));
    const missing = element("div", { class: "problem" }, "The case names this table, but it has not been uploaded. ", button("Choose the file", () => this.onChoose(this)));
    const said = [isMissing && missing, problem && this.#doubt(problem, "problem"), summary.map((text) => element("p", {}, text)), extra, doubts.map((doubt) => this.#doubt(doubt, "caution"))];
    this.said.replaceChildren(element("div", {}, said));
    this.notes.replaceChildren(element("ul", { class: "note" }, notes.map((note) => element("li", {}, note))));
    if (!isMissing) this.#showColumns();
  }

  #doubt({ text, choices, key }, kind) {
    const offers = choices.flatMap((choice) => {
      const column = choice.part === "columns" && this.#reading.columns.find(({ names }) => names.includes(choice.value));
      if (!column || !this.#others(choice.name, column).length) return button(choice.label, () => this.#settle(choice));
      const both = { ...choice, value: this.#together(choice.name, column) };
      return [button(`${choice.label} too`, () => this.#settle(both)), button("Read it alone", () => this.#settle(choice))];
    });
    if (key) offers.push(button("Give it", () => this.form.goTo({ key })));
    return element("div", { class: kind, role: kind === "problem" && "alert" }, element("p", {}, text), offers.length > 0 && element("p", { class: "buttons" }, offers));
  }

  #showColumns() {
    const { sheets, sheet, columns, rows, doubts, problem } = this.#reading;
    const questioned = [problem, ...doubts].flatMap((doubt) => doubt?.choices ?? []).filter(({ part }) => part === "columns" || part === "ignore");
    const kind = (column) => (questioned.some(({ value }) => column.names.includes(value)) ? "doubtful" : column.is_unread && "unread");
    const head = element("tr", {}, columns.map((column) => element("th", { class: kind(column) }, this.#picker(column))));
    const body = rows.map((cells) => element("tr", {}, cells.map((text, index) => element("td", { class: kind(columns[index]) }, text))));
    const choose = (value) => button(value, () => this.#settle({ part: "fields", name: "sheet", value }), { "aria-pressed": String(value === sheet && !(problem && !this.item.fields.sheet)) });
    const focused = this.preview.contains(document.activeElement) && document.activeElement.ariaLabel;
    const table = element("table", {}, element("thead", {}, head), element("tbody", {}, body));
    const scrolled = this.preview.querySelector(".scroll")?.scrollLeft ?? 0;
    this.preview.replaceChildren(element("div", {}, sheets.length > 0 && element("p", { class: "buttons" }, element("span", {}, "Sheet"), sheets.map(choose)), scrolling(`First rows of ${this.name}`, table)));
    this.preview.querySelector(".scroll").scrollLeft = scrolled;
    if (focused) [...table.querySelectorAll("select")].find((picker) => picker.ariaLabel === focused)?.focus();
    this.#showChosen();
  }

  /** The other columns that hold the same kind of reading. */
  #others(meaning, column) {
    return this.#reading.columns.filter((each) => each !== column && each.read_as === meaning && this.several.includes(meaning));
  }

  /** What names this column along with those. */
  #together(meaning, column) {
    const others = this.#others(meaning, column);
    return others.length ? this.#reading.columns.filter((each) => each === column || others.includes(each)).map(({ letter }) => letter).join() : column.names[0];
  }

  #picker(column) {
    const { letter, names, read_as: readAs } = column;
    const isOwn = (name) => names.some((own) => same(own, name));
    const [chosen] = Object.entries(this.item.columns).find(([, said]) => isOwn(said) || said.split(",").includes(letter)) ?? [];
    const value = this.item.ignore.some(isOwn) ? LEAVE_OUT : (chosen ?? "");
    const known = new Map(this.meanings.flatMap(([, group]) => group));
    const found = (!value && ((readAs && (known.get(readAs) ?? plain(readAs))) || (column.is_unread && "not read"))) || "automatic";
    const groups = this.meanings.map(([label, group]) => element("optgroup", { label }, group.map(([name, text]) => new Option(text, name))));
    const own = chosen && !known.has(chosen) && new Option(plain(chosen), chosen);
    const picker = element("select", { "aria-label": `Column ${letter}` }, new Option(found, ""), new Option("leave out", LEAVE_OUT), own, groups);
    picker.value = value;
    picker.addEventListener("change", () => {
      this.item.ignore = this.item.ignore.filter((name) => !isOwn(name));
      if (chosen) {
        const [next] = this.#others(chosen, column);
        column.read_as = null;
        if (next) this.item.columns[chosen] = this.#together(chosen, next);
        else delete this.item.columns[chosen];
      }
      if (picker.value === LEAVE_OUT) this.item.ignore.push(names[0]);
      else if (picker.value) this.item.columns[picker.value] = this.#together(picker.value, column);
      this.#edited();
    });
    return picker;
  }

  /** Each can be taken back, even one that fits no column of a replaced file. */
  #showChosen() {
    const { columns, units, ignore, fields } = this.item;
    const undo = (text, action) => button(`${text} ×`, () => (action(), this.#edited()), { class: "chip", "aria-label": `Take back: ${text}` });
    this.chosen.replaceChildren(
      ...Object.entries(columns).map(([name, header]) => undo(`“${header}” is the ${plain(name)}`, () => delete columns[name])),
      ...Object.entries(units).map(([name, unit]) => undo(`${plain(name)} in “${unit}”`, () => delete units[name])),
      ...ignore.map((header) => undo(`“${header}” is left out`, () => ignore.splice(ignore.indexOf(header), 1))),
      ...(fields.sheet ? [undo(`sheet “${fields.sheet}”`, () => delete fields.sheet)] : []),
    );
  }

  #settle({ part, name, value }) {
    if (part === "ignore") this.item.ignore.push(value);
    else this.item[part][name] = value;
    const field = this.fields.find(({ schema }) => part === "fields" && schema.key === name);
    if (field?.schema.options) field.value = value;
    this.#edited();
  }

  #edited() {
    this.#showChosen();
    this.onEdit();
  }
}
