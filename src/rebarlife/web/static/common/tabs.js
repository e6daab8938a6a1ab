// Tabs that the arrow keys move between.

import { byId } from "./dom.js";

export class Tabs {
  constructor(list, onChange) {
    this.tabs = [...list.children];
    this.onChange = onChange;
    this.tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.show(tab.getAttribute("aria-controls")));
      tab.addEventListener("keydown", (event) => {
        const next = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        if (next === undefined) return;
        event.preventDefault();
        const target = this.tabs.at(next % this.tabs.length);
        target.focus();
        target.click();
      });
    });
  }

  /** On a phone the tabs are one row that scrolls. */
  reveal() {
    const tab = this.tabs.find((each) => each.tabIndex === 0);
    tab.parentNode.scrollLeft += tab.getBoundingClientRect().left - innerWidth / 3;
  }

  show(id) {
    this.current = id;
    for (const tab of this.tabs) {
      const panel = byId(tab.getAttribute("aria-controls"));
      panel.hidden = panel.id !== id;
      tab.setAttribute("aria-selected", !panel.hidden);
      tab.tabIndex = panel.hidden ? -1 : 0;
    }
    this.onChange();
    this.reveal();
  }
}
