// Building elements. Strings become text nodes, so users' text is never read as markup.

export const byId = (id) => document.getElementById(id);

export const capitalised = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const hasFocus = (node) => node.contains(document.activeElement);

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export function element(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value) node.setAttribute(name, value);
  }
  node.append(...children.flat(Infinity).filter(Boolean));
  return node;
}

export function button(label, action, attributes = {}) {
  const node = element("button", { type: "button", ...attributes }, label);
  node.addEventListener("click", action);
  return node;
}

/** What is wider than a narrow screen scrolls, by keyboard too. */
export const scrolling = (label, child) => element("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": label }, child);

/** Changes a text only if it differs, so that screen readers do not repeat it. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Selects a value, and adds it first if a file spells it in a way that the list lacks. */
export function choose(select, value) {
  if (![...select.options].some((option) => option.value === value)) {
    select.append(new Option(value || "none", value));
  }
  select.value = value;
}

/** Puts nodes in this order, around the one with the focus: moving that would lose it. */
export function arrange(parent, nodes) {
  if (nodes.every((node, index) => parent.children[index] === node)) return;
  const fixed = nodes.findIndex(hasFocus);
  if (fixed < 0) {
    parent.append(...nodes);
  } else {
    nodes[fixed].before(...nodes.slice(0, fixed));
    nodes[fixed].after(...nodes.slice(fixed + 1));
  }
}
