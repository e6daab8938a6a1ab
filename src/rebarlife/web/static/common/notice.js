// The line at the top of the page, for what went wrong with a command.

import { byId, setText } from "./dom.js";

export const notify = (text) => setText(byId("notice"), text);

/** An action whose problem is shown there. */
export function attempt(failure, action, wording = ({ key, message }) => (key ? `${key}: ${message}` : message)) {
  return async (...given) => {
    notify("");
    try {
      await action(...given);
    } catch (problem) {
      notify(`${failure} ${wording(problem)}`);
    }
  };
}
