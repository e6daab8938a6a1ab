// Tables of results. On a phone each row of a wide one is a block, so that no column is out of sight.

import { button, element, scrolling, setText } from "../common/dom.js";

const MISSED = ["NO", "not shown"];
const MOST_NARROW_COLUMNS = 3;
const PROSE = 40;
const FIRST_ROWS = 25;
const MORE_ROWS = 200;

function row({ headers, numeric, labels }, cells) {
  const kinds = (text, index) => [
    numeric.includes(index) && "number",
    index < labels && "label",
    index > 0 && MISSED.includes(text) && "missed",
    text.length > PROSE && "prose",
  ];
  const cell = (text, index) => element("td", { class: kinds(text, index).filter(Boolean).join(" "), "data-header": headers[index] }, text);
  return element("tr", {}, cells.map(cell));
}

function framed({ title, headers, numeric, note }, heads, body, ...below) {
  const top = heads.map((head, index) => element("th", { scope: "col", class: numeric.includes(index) && "number" }, head));
  const kind = headers.length > MOST_NARROW_COLUMNS && "many";
  const table = element("table", { class: kind }, element("thead", {}, element("tr", {}, top)), body);
  return [title && element("h3", {}, title), scrolling(title || "Table", table), below, note && element("p", { class: "note" }, note)];
}

export const grid = (data) => framed(data, data.headers, element("tbody", {}, data.rows.map((cells) => row(data, cells))));

/** A cell such as "1,250", "< 0.01 %" or "> 80.0". A bound lies just past its number. */
function numberIn(text) {
  const [, bound, digits] = text.replaceAll(",", "").match(/^([<>]?) *(-?[\d.]+(?:e[+-]?\d+)?)/) ?? [];
  if (!digits) return text === "exact" ? 0 : null;
  return Number(digits) + ({ "<": -1e-12, ">": 1e-9 }[bound] ?? 0);
}

/** A table that a click on a header sorts. Its order stays from one result to the next. */
export class Ranking {
  #order = { header: null, sign: 1 };

  show(data) {
    this.data = data;
    this.shown = FIRST_ROWS;
    this.body = element("tbody");
    this.heads = data.headers.map((header) => button(header, () => this.#sortBy(header), { class: "sort" }));
    this.more = button("", () => this.#fill((this.shown += MORE_ROWS)), { class: "link rest" });
    const node = element("div", { class: "ranking" }, framed(data, this.heads, this.body, this.more));
    this.#fill();
    return node;
  }

  #sortBy(header) {
    const isAgain = header === (this.#order.header ?? this.data.headers[0]);
    this.#order = { header, sign: isAgain ? -this.#order.sign : 1 };
    this.#fill();
  }

  #fill() {
    const { headers, rows, numeric } = this.data;
    const { header, sign } = this.#order;
    const column = Math.max(headers.indexOf(header), 0);
    const { compare } = new Intl.Collator(undefined, { numeric: true });
    const isNumeric = numeric.includes(column);
    const keyed = rows.map((cells) => [isNumeric ? numberIn(cells[column]) : cells[column], cells]);
    // Cells without a number come last, either way.
    keyed.sort(([a], [b]) => (a === null) - (b === null) || sign * (isNumeric ? a - b : compare(a, b)));
    this.body.replaceChildren(...keyed.slice(0, this.shown).map(([, cells]) => row(this.data, cells)));
    this.heads.forEach((head, index) => (head.parentNode.ariaSort = index === column ? (sign > 0 ? "ascending" : "descending") : null));
    this.more.hidden = rows.length <= this.shown;
    setText(this.more, `Show more (${this.shown.toLocaleString("en")} of ${rows.length.toLocaleString("en")} shown)`);
  }
}
