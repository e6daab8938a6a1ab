// Starting, opening and saving cases.

import { ask, Latest, Problem } from "./api.js";
import { button, byId, setText } from "./dom.js";
import { download, onChosen, stem, upload } from "./files.js";
import { Workspace } from "./workspace.js";

const REPORTS = { assess: "report", design: "cover", compare: "cracks", fit: "fit" };

const notify = (text) => setText(byId("notice"), text);
const description = await ask("form").catch((problem) => {
  notify(problem.message);
  throw problem;
});
const workspace = new Workspace(description, showFileName);
const openings = new Latest();

function showFileName() {
  const { file, isUnsaved } = workspace.case;
  setText(byId("file-name"), file + (isUnsaved ? " (not saved)" : ""));
  document.title = `${file} – rebarlife`;
}

function showScreen(name) {
  byId("start").hidden = name !== "start";
  byId("work").hidden = byId("actions").hidden = name !== "work";
  byId("resume").hidden = !workspace.case;
  (name === "work" ? byId("inputs") : document.querySelector("#start h1")).focus({ preventScroll: true });
  scrollTo(0, 0);
}

/** An action whose problem is shown at the top of the page. */
function attempt(failure, action) {
  return async (argument) => {
    notify("");
    try {
      await action(argument);
    } catch (problem) {
      notify(`${failure} ${workspace.wording(problem)}`);
    }
  };
}

async function open(source) {
  if (workspace.case?.isUnsaved && !confirm(`${workspace.case.file} has changes that are not saved. Discard them?`)) return;
  const outcome = await openings.ask("case", source);
  if (outcome?.problem) throw outcome.problem;
  if (!outcome) return;
  workspace.open(source.file, outcome.answer);
  showScreen("work");
  byId("report").ariaBusy = null;
  byId("inputs").scrollTop = byId("outputs").scrollTop = 0;
}

async function openFile(file) {
  await open(await upload(file, description.largest_upload));
}

async function save() {
  const current = workspace.case;
  await current.settled();
  if (!current.isWhole) throw current.error;
  download(new Blob([current.text], { type: "application/toml" }), `${stem(current.file)}.toml`);
  current.savedText = current.text;
  showFileName();
}

async function report() {
  const control = byId("report");
  if (control.ariaBusy) return;
  control.ariaBusy = "true";
  try {
    await workspace.case.settled();
    const { request } = workspace;
    if (request.analysis !== "fit" && workspace.case.error) throw new Problem(workspace.case.error);
    download(await ask("run", { ...request, report: true }), `${stem(request.file)}-${REPORTS[request.analysis]}.html`);
  } finally {
    control.ariaBusy = null;
  }
}

const opener = (file, text) => attempt("The case was not opened.", () => open({ file, text }));
const clicks = {
  new: () => showScreen("start"),
  resume: () => showScreen("work"),
  open: () => byId("case-file").click(),
  "open-first": () => byId("case-file").click(),
  "five-facts": opener("case.toml", description.five_facts),
  save: attempt("The case was not saved.", save),
  report: attempt("There is no report.", report),
};
for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
onChosen(byId("case-file"), attempt("The file was not opened.", openFile));
byId("work").addEventListener("input", () => notify(""));
addEventListener("beforeunload", (event) => workspace.case?.isUnsaved && event.preventDefault());

byId("examples").append(...description.examples.map(({ name, title, text }) => button(title, opener(`${name}.toml`, text))));
setText(byId("version"), `rebarlife ${description.version}. A forecast is as good as its inputs and models, and supports an engineer's judgement.`);
showScreen("start");
