// One key of the form: its label, its boxes, where its value comes from, and its error.

import { button, capitalised, choose, element, hasFocus, setText } from "../common/dom.js";

const NUMBERS = ["mean", "spread", "low", "high"];

const textBox = (attributes) =>
  element("input", { type: "text", autocomplete: "off", spellcheck: "false", maxlength: 200, ...attributes });

const picker = (attributes, values, name) =>
  element("select", attributes, values.map((value) => new Option(name(value), value)));

const unitName = (unit) =>
  unit.replace(/(?<=[a-z])[23]/g, (power) => "²³"[power - 2]).replace(/^u/, "µ").replace("deg", "°") || "no unit";

function chooseUnit(box, unit) {
  choose(box, unit);
  for (const option of box.options) option.text = unitName(option.value);
}

/** Text, or a choice among options. */
class Field {
  fallback = null;
  /** What a blank field offers in place of the first of its units. */
  usUnit;

  /** `id` starts the ids of its parts. */
  constructor(schema, onEdit, id) {
    const { key, label, about } = (this.schema = schema);
    this.onEdit = onEdit;
    this.source = element("p", { class: "source", id: `${id}:source` });
    this.error = element("p", { class: "error", id: `${id}:error`, role: "alert" });
    this.node = element(
      "div",
      { class: "field", "data-key": key },
      element(
        "div",
        { class: "title" },
        element("label", { for: `${id}:value` }, label),
        " ",
        element("span", { class: "about", id: `${id}:about` }, about),
      ),
    );
    const described = ["about", "source", "error"].map((part) => `${id}:${part}`).join(" ");
    this.node.append(...this.build({ id: `${id}:value`, "aria-describedby": described }), this.source, this.error);
    this.node.addEventListener("input", (event) => {
      this.edited(event.target);
      onEdit(key, this.value);
    });
  }

  build(attributes) {
    const { options } = this.schema;
    this.main = options ? picker(attributes, ["", ...options], (option) => option || "–") : textBox(attributes);
    return [this.main];
  }

  get value() {
    return this.main.value || null;
  }

  set value(value) {
    if (this.schema.options) choose(this.main, value ?? "");
    else this.main.value = value ?? "";
    this.draw();
  }

  edited() {
    this.draw();
  }

  /** `fallback` is what holds if the field is blank, and `remark` is said below it. */
  explain(fallback, remark = "") {
    this.fallback = fallback;
    this.remark = remark;
    this.draw();
  }

  draw() {
    const isBlank = this.value === null;
    const isInList = this.schema.options && this.fallback?.source === "default";
    const source = isBlank && this.fallback && !isInList ? `${capitalised(this.fallback.source)}.` : "";
    setText(this.source, [this.remark, source].filter(Boolean).join(" "));
    this.node.classList.toggle("blank", isBlank);
    if (this.schema.options) {
      this.main.options[0].text = this.fallback?.value ? `${this.fallback.value} (default)` : "–";
    }
  }

  /** Only when the offer changes, so that a unit that was picked before its number stays. */
  offerUnit(box) {
    const unit = this.usUnit ?? this.schema.units[0];
    if (unit !== this.offered) chooseUnit(box, (this.offered = unit));
  }

  /** The link that makes the field blank. */
  clearButton() {
    const clear = () => {
      this.value = null;
      this.main.focus();
      this.onEdit(this.schema.key, null);
    };
    return button("Clear", clear, { class: "link clear", "aria-label": `Clear ${this.schema.label}` });
  }

  showError(message) {
    setText(this.error, message);
    this.node.classList.toggle("wrong", Boolean(message));
    this.main.setAttribute("aria-invalid", Boolean(message));
  }
}

/** A fixed value (the first of `distributions`) or a distribution, with its unit. */
class QuantityField extends Field {
  /** Whether the boxes show the fallback, which the first edit then starts from. */
  #borrows = false;

  build(attributes) {
    const { label, units, distributions, measures } = this.schema;
    const named = (part, what) => ({ "data-part": part, "aria-label": `${label}: ${what}` });
    this.main = textBox({ ...attributes, "data-part": "mean" });
    const boxes = (this.boxes = {
      distribution: picker(named("distribution", "distribution"), distributions, capitalised),
      mean: this.main,
      unit: picker(named("unit", "unit"), units, unitName),
      measure: picker(named("measure", "kind of spread"), measures, (name) => name),
      spread: textBox(named("spread", "spread")),
      low: textBox(named("low", "lower bound")),
      high: textBox(named("high", "upper bound")),
    });
    this.clear = this.clearButton();
    const word = (text) => element("span", { "aria-hidden": "true" }, text);
    this.meanWord = word("mean");
    this.spreadRow = element("div", { class: "row spread" }, boxes.measure, boxes.spread, word("from"), boxes.low, word("to"), boxes.high);
    this.node.addEventListener("focusout", () => setTimeout(() => this.draw()));
    return [
      element("div", { class: "row" }, boxes.distribution, this.meanWord, boxes.mean, boxes.unit),
      this.spreadRow,
      this.clear,
    ];
  }

  get #isRandom() {
    return this.boxes.distribution.value !== this.schema.distributions[0];
  }

  get value() {
    const shown = this.#isRandom ? NUMBERS : ["mean"];
    if (!shown.some((part) => this.boxes[part].value.trim())) return null;
    return Object.fromEntries(Object.entries(this.boxes).map(([part, box]) => [part, box.value]));
  }

  set value(entry) {
    const { distributions, units, measures } = this.schema;
    this.#pick(entry ?? { distribution: distributions[0], unit: units[0], measure: measures[0] });
    for (const part of NUMBERS) this.boxes[part].value = entry?.[part] ?? "";
    this.#borrows = !entry;
    this.offered = null;
    this.draw();
  }

  #pick(entry) {
    for (const part of ["distribution", "measure"]) choose(this.boxes[part], entry[part]);
    chooseUnit(this.boxes.unit, entry.unit);
  }

  edited(target) {
    if (this.#borrows) {
      for (const box of NUMBERS.map((part) => this.boxes[part])) {
        if (box !== target) box.value = box.placeholder;
      }
    }
    this.#borrows = false;
    this.draw();
  }

  draw() {
    const { boxes } = this;
    const isBlank = this.value === null;
    // Not under the user's hands: clearing "2 in" to type 3 must not bring back millimetres.
    if (isBlank && !hasFocus(this.node)) this.#borrows = true;
    const borrowed = this.#borrows ? this.fallback?.value : null;
    if (borrowed) this.#pick(borrowed);
    else if (this.#borrows) this.offerUnit(boxes.unit);
    for (const part of NUMBERS) {
      if (borrowed) boxes[part].value = "";
      boxes[part].placeholder = borrowed?.[part] ?? "";
    }
    this.spreadRow.hidden = this.meanWord.hidden = !this.#isRandom;
    boxes.distribution.hidden = boxes.distribution.length === 1;
    boxes.unit.hidden = boxes.unit.length === 1 && !boxes.unit.value;
    this.clear.hidden = isBlank;
    super.draw();
  }
}

/** A box for each month, and their unit. */
class MonthsField extends Field {
  build(attributes) {
    const { label, units, months } = this.schema;
    this.boxes = Array.from({ length: months }, (_, index) =>
      textBox({ ...(index ? {} : attributes), "data-part": "month", "aria-label": `${label}: month ${index + 1}`, placeholder: `month ${index + 1}` }),
    );
    this.main = this.boxes[0];
    this.unit = picker({ "data-part": "unit", "aria-label": `${label}: unit` }, units, unitName);
    this.clear = this.clearButton();
    return [element("div", { class: "months" }, this.boxes), element("div", { class: "row" }, this.unit), this.clear];
  }

  get value() {
    const values = this.boxes.map((box) => box.value);
    return values.some((value) => value.trim()) ? { values, unit: this.unit.value } : null;
  }

  set value(months) {
    this.boxes.forEach((box, index) => (box.value = months?.values[index] ?? ""));
    if (months) chooseUnit(this.unit, months.unit);
    this.isUntouched = !months;
    this.offered = null;
    this.draw();
  }

  edited() {
    this.isUntouched = false;
    this.draw();
  }

  draw() {
    if (this.isUntouched) this.offerUnit(this.unit);
    this.clear.hidden = this.value === null;
    super.draw();
  }
}

let repeats = 0;

/** A field `isRepeated` if others may have its key, as those of a list's entries do. */
export function makeField(schema, onEdit, { isRepeated = false } = {}) {
  const Kind = schema.months ? MonthsField : schema.units ? QuantityField : Field;
  const field = new Kind(schema, onEdit, isRepeated ? `${schema.key}#${++repeats}` : schema.key);
  field.value = null;
  return field;
}
