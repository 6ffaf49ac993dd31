// A form that is checked and calculated as one types. The server knows the fields; this knows only the order of events.
import { clearFaults, focusFirstFault, showFaults, unfold } from "./form-faults.js";

const form = document.getElementById("live");
const fields = document.getElementById("fields");
const results = document.getElementById("results");
const preview = document.getElementById("preview");
const status = document.getElementById("status");
const notice = document.getElementById("notice");
const notes = document.getElementById("notes");
const undo = document.getElementById("undo");
const retry = document.getElementById("retry");

const SLOW_MS = 400;
const PATIENCE_MS = 15000;

// A step is one request to the server. With no properties, it only checks and calculates. It may have:
//   action: a change for the server to make to the form
//   submitUrl: where to submit the form
//   entries: what to send in place of the form's present entries
// One step is sent at a time, so that the answers come in order.
const waitingSteps = [];
const undoStack = []; // the form's entries before each step that can be undone
const touched = new Set(); // the names of the inputs that have been typed in
let editCount = 0;
let hasSubmitted = false;
// The entries before a run of switches. Each switch starts from them, so passing through a standard loses nothing.
let beforeSwitching = null;

function formEntries() {
  return [...new FormData(form)];
}

function queueStep(step = {}) {
  results.setAttribute("aria-busy", "true");
  const isRepeat = waitingSteps.some((other) => other.action === step.action && other.submitUrl === step.submitUrl);
  if (isRepeat) return;
  waitingSteps.push(step);
  if (waitingSteps.length === 1) runSteps();
}

async function runSteps() {
  const slowTimer = setTimeout(() => setStatus("Working…"), SLOW_MS);
  while (waitingSteps.length) {
    const step = waitingSteps[0];
    const editCountWhenSent = editCount;
    const before = formEntries();
    try {
      const reply = await send(step, before);
      if (reply.location) return location.assign(reply.location);
      // If the form was edited meanwhile, the answer is out of date, and the step is sent again.
      if (editCountWhenSent !== editCount && !step.submitUrl) continue;
      waitingSteps.shift();
      if (reply.fields) applyAction(step.action, reply, before);
      saveInHistory();
      showReply(step, reply);
    } catch (error) {
      waitingSteps.length = 0;
      showFailure(error);
    }
  }
  clearTimeout(slowTimer);
  results.setAttribute("aria-busy", "false");
}

function entriesToSend(step, present) {
  if (step.entries) return step.entries;
  if (step.action === "switch" && beforeSwitching) return beforeSwitching;
  return present;
}

async function send(step, present) {
  const body = new URLSearchParams(entriesToSend(step, present));
  for (const chooser of form.querySelectorAll("[data-chooser]")) body.set(chooser.name, chooser.value);
  body.set("action", step.action ?? "");
  const headers = { "X-CSRF-Token": form.dataset.token };
  if (step.submitUrl) headers["Idempotency-Key"] = `${form.dataset.key} ${editCount} ${step.submitUrl}`;
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(step.submitUrl ?? form.action, { method: "POST", body, headers, signal });
  if (response.ok) return response.json();
  const error = new Error();
  error.reason = await reasonOfRefusal(response);
  throw error;
}

async function reasonOfRefusal(response) {
  if (response.status === 401) return "Your session has ended. Sign in again in another tab, then reload this one.";
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  return page.querySelector(".notice")?.textContent;
}

// Text that differs if an input has come, gone, moved into another fold or become required.
function layoutOf(root) {
  const inputs = [...root.querySelectorAll("[name]")];
  return String(inputs.map((input) => [input.name, input.ariaRequired, input.closest("details")?.id]));
}

function applyAction(action, reply, before) {
  const fresh = document.createElement("div");
  fresh.innerHTML = reply.fields;
  if (action === "arrange") {
    if (layoutOf(fresh) !== layoutOf(fields)) replaceFields(fresh, reply);
    return;
  }
  replaceFields(fresh, reply);
  editCount++;
  beforeSwitching = action === "switch" ? (beforeSwitching ?? before) : null;
  if (reply.notes || action === "switch" || action === "restore") {
    offerUndo(reply.notes, beforeSwitching ?? before);
    touched.clear();
    hasSubmitted = false;
  }
}

// Keeps the focus, the selection and the open folds, unless the reply moves the focus or replaces what was typed.
function replaceFields(fresh, reply) {
  const { id, selectionStart, selectionEnd, selectionDirection } = document.activeElement;
  const openFoldIds = [...fields.querySelectorAll("details[open]")].map((fold) => fold.id);
  fields.replaceChildren(...fresh.children);
  const isAnotherDraft = reply.notes && !reply.focus;
  if (!isAnotherDraft) {
    for (const foldId of openFoldIds) document.getElementById(foldId)?.setAttribute("open", "");
  }

  const target = reply.focus ? firstControlAt(reply.focus) : document.getElementById(id);
  if (!target) return;
  unfold(target.parentElement);
  target.focus({ preventScroll: !reply.focus });
  if (!reply.focus && selectionStart != null) target.setSelectionRange(selectionStart, selectionEnd, selectionDirection);
}

function firstControlAt(pointer) {
  const place = fields.querySelector(`[data-at="${pointer}"]`);
  return place?.querySelector("input:not([type=hidden]), textarea, select, button:not(.plain)");
}

// Each step that replaces or drops something has notes, and can be undone.
function offerUndo(notesHtml, earlierEntries) {
  if (notesHtml && undoStack.at(-1) !== earlierEntries) undoStack.push(earlierEntries);
  notes.innerHTML = notesHtml || "<p>An earlier change can still be undone.</p>";
  notice.hidden = undoStack.length === 0;
  undo.hidden = undoStack.length === 0;
}

function counted(count, noun) {
  return count === 1 ? `${count} ${noun}` : `${count} ${noun}s`;
}

function showReply(step, reply) {
  if (step.submitUrl) hasSubmitted = true;
  preview.innerHTML = reply.preview ?? "";
  retry.hidden = true;
  const isDue = (pointer) => hasSubmitted || touched.has(pointer);
  const { wrong, lacking } = showFaults(reply.faults ?? [], isDue);
  if (wrong && step.submitUrl) focusFirstFault();

  if (wrong) setStatus(`${counted(wrong, "input")} to correct.`, "bad");
  else if (lacking) setStatus(`${counted(lacking, "input")} still needed.`);
  else if (!reply.preview) setStatus("Ready.", "good");
  else if (reply.warnings) setStatus(`Results are up to date, with ${counted(reply.warnings, "warning")}.`, "warn");
  else setStatus("Results are up to date.", "good");
}

function setStatus(text, className = "") {
  if (status.textContent !== text) status.textContent = text;
  status.className = className;
}

function showFailure(error) {
  preview.replaceChildren();
  clearFaults();
  // The fields are still in the old standard and units, so the choosers must say so.
  for (const option of form.querySelectorAll("[data-chooser] option")) option.selected = option.defaultSelected;
  const reason = error.reason?.trim() ?? "The service is not answering.";
  setStatus(`No results. ${reason} What you typed is kept.`, "bad");
  retry.hidden = false;
}

// The history entry keeps the form for Reload and Back, while a new visit starts empty.
function saveInHistory() {
  try {
    history.replaceState({ form: formEntries() }, "");
  } catch {
    // Safari limits how often this may be done.
  }
}

form.addEventListener("input", ({ target }) => {
  if (target.name.startsWith("pick ")) return;
  editCount++;
  if ("chooser" in target.dataset) {
    queueStep({ action: "switch" });
    return;
  }
  beforeSwitching = null;
  touched.add(target.name);
  saveInHistory();
  // A choice can change which other fields are needed.
  queueStep(target.tagName === "SELECT" ? { action: "arrange" } : {});
});

form.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  const { action, submit, needs } = button.dataset;
  const picker = needs ? document.getElementById(needs) : null;
  // A double click's second half would land on the next row's Remove.
  const isSecondClick = event.detail >= 2;
  if (picker && !picker.value) picker.focus();
  else if (submit) queueStep({ submitUrl: submit });
  else if (action && !isSecondClick) queueStep({ action });
});

form.addEventListener("submit", (event) => event.preventDefault());

undo.addEventListener("click", () => {
  if (waitingSteps.length || !undoStack.length) return;
  queueStep({ action: "restore", entries: undoStack.pop() });
  form.querySelector("[data-chooser]").focus();
});

retry.addEventListener("click", () => queueStep());
document.getElementById("to-results").addEventListener("click", () => results.focus());

window.addEventListener("pageshow", ({ persisted }) => {
  if (!persisted) return;
  waitingSteps.length = 0;
  queueStep();
});

queueStep(history.state?.form ? { action: "restore", entries: history.state.form } : {});
