// Asking the server.

/** What went wrong, in words for the user; `key` names the field and `file` the table, if any. */
export class Problem extends Error {
  constructor({ message, key = null, file = null }) {
    super(message);
    Object.assign(this, { key, file });
  }
}

const UNREACHABLE =
  "rebarlife does not answer. Start “rebarlife serve” again and keep this page open: your inputs are still here.";
const FAILED = "rebarlife failed on this input. The window in which it runs has the details.";

/** Gives JSON, or a Blob for a report. Throws a Problem. */
export async function ask(route, body, signal) {
  const post = { method: "POST", headers: { "Content-Type": "application/json" } };
  let response, answer;
  try {
    response = await fetch(`/api/${route}`, body && { ...post, body: JSON.stringify(body), signal });
    const isJson = response.headers.get("Content-Type") === "application/json";
    answer = await (isJson ? response.json() : response.blob());
  } catch {
    throw new Problem({ message: UNREACHABLE });
  }
  if (!response.ok) throw new Problem(answer.error ?? { message: FAILED });
  return answer;
}

/** A line of requests in which only the latest counts. Dropping one also stops its run. */
export class Latest {
  #controller = new AbortController();

  drop() {
    this.#controller.abort();
  }

  /** Gives { answer } or { problem }, or null if the request has been dropped. */
  async ask(route, body) {
    this.drop();
    const { signal } = (this.#controller = new AbortController());
    const outcome = await ask(route, body, signal).then(
      (answer) => ({ answer }),
      (problem) => ({ problem }),
    );
    return signal.aborted ? null : outcome;
  }
}
