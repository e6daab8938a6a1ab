// Starting, opening and saving cases.

import { ask, Latest } from "./common/api.js";
import { button, byId, setText } from "./common/dom.js";
import { download, lastPart, pick, stem, upload } from "./common/files.js";
import { recall, remember } from "./common/memory.js";
import { attempt, notify } from "./common/notice.js";
import { Workspace } from "./workspace.js";

const REPORTS = { assess: "report", design: "cover", compare: "cracks", fit: "fit", choose: "options", monitor: "monitoring", portfolio: "ranking" };

const description = await ask("form").catch((problem) => {
  notify(problem.message);
  throw problem;
});
const workspace = new Workspace(description, changed);
const openings = new Latest();
const command = (failure, action) => attempt(failure, action, (problem) => workspace.wording(problem));

function changed() {
  const { file, isUnsaved, memory } = workspace.case;
  setText(byId("file-name"), file + (isUnsaved ? " (not saved)" : ""));
  document.title = `${file} – rebarlife`;
  remember("case", { ...memory, tab: workspace.tabs.current, isInvented: !byId("invented").hidden });
}

function showScreen(name) {
  byId("start").hidden = name !== "start";
  byId("work").hidden = byId("actions").hidden = name !== "work";
  byId("resume").hidden = !workspace.case;
  (name === "work" ? byId(byId("work").dataset.pane) : document.querySelector("#start h1")).focus({ preventScroll: true });
  scrollTo(0, 0);
  if (name === "work") workspace.tabs.reveal();
}

/** `job` has the `text` or the `content` of a case, and perhaps its files and a tab to start on. */
async function open(job) {
  if (workspace.case?.isUnsaved && !confirm(`${workspace.case.file} has changes that are not saved. Discard them?`)) return;
  const { file, text, content } = job;
  const outcome = await openings.ask("case", { file, text, content });
  if (outcome?.problem) throw outcome.problem;
  if (!outcome) return;
  byId("invented").hidden = !job.isInvented;
  workspace.open(job, outcome.answer);
  showScreen("work");
  byId("inputs").scrollTop = byId("outputs").scrollTop = 0;
}

async function openFile([file]) {
  if (!/\.zip$/i.test(file.name)) return open(await upload(file, description.largest_upload));
  const { content } = await upload(file, description.largest_zip);
  const job = await ask("unpack", { content });
  return open({ ...job, tab: job.tables.portfolio && "portfolio" });
}

/** With the edits that were still on their way. */
async function reopen(kept) {
  const edited = await ask("case", { file: kept.file, ...kept.edit }).catch(() => kept);
  await open({ ...kept, text: edited.text, files: recall("files") ?? {} });
}

async function save(asZip) {
  const current = workspace.case;
  await current.settled();
  if (!current.isWhole) throw current.error;
  const { text, files, tables } = current;
  const name = stem(current.file).replaceAll(":", "-");
  if (asZip) download(await ask("pack", { file: `${name}.toml`, text, files, tables }), `${name}.zip`);
  else download(new Blob([text], { type: "application/toml" }), `${name}.toml`);
  current.savedText = text;
  current.areFilesSaved ||= asZip && files === current.files;
  if (current.hasFiles && !current.areFilesSaved) notify("The case file does not hold the tables. “Save ZIP” keeps them with it.");
  changed();
}

async function report({ currentTarget: control }) {
  if (control.ariaBusy) return;
  control.ariaBusy = "true";
  try {
    const { gives } = control.dataset;
    const request = await workspace.finished();
    const name = stem(lastPart(request.analysis === "portfolio" ? request.table.fields.file : request.file));
    download(await ask("run", { ...request, gives }), `${name}-${REPORTS[request.analysis]}.${gives}`);
  } finally {
    control.ariaBusy = null;
  }
}

const opener = (job) => command("The case was not opened.", () => open(job));
const chooseCase = () => pick({ accept: ".toml,.txt,.zip" }, command("The file was not opened.", openFile));
const clicks = {
  new: () => showScreen("start"),
  resume: () => showScreen("work"),
  open: chooseCase,
  "open-first": chooseCase,
  save: command("The case was not saved.", () => save(false)),
  "save-zip": command("The case was not saved.", () => save(true)),
};
for (const [id, action] of Object.entries(clicks)) byId(id).addEventListener("click", action);
for (const card of document.querySelectorAll("[data-start]")) {
  const tab = card.dataset.start;
  card.addEventListener("click", opener({ file: "case.toml", text: description.starts[tab], tab, isInvented: true }));
}
for (const control of document.querySelectorAll("[data-gives]")) {
  control.addEventListener("click", command("There is no report.", report));
  control.classList.toggle("primary", control.dataset.gives === (description.has_pdf ? "pdf" : "html"));
}
byId("work").addEventListener("input", () => notify(""));
addEventListener("beforeunload", (event) => workspace.case?.isUnsaved && event.preventDefault());

byId("examples").append(...description.examples.map(({ name, title, text, files, tab }) => button(title, opener({ file: `${name}.toml`, text, files, tab }))));
setText(byId("version"), `rebarlife ${description.version}. A forecast is as good as its inputs and models, and supports an engineer's judgement.`);
const kept = recall("case");
if (kept) await command("The case was not opened again.", reopen)(kept);
if (!workspace.case) showScreen("start");
