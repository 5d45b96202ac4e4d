// The server holds all state. This sends it each action, and patches the page that it answers with.
"use strict";

const page = document.getElementById("page");
const MILLISECONDS_AFTER_TYPING = 120;
const SERVER_IS_GONE = "The program behind this page has ended. Start awns serve again, and open the address that it prints.";

// Fields whose text the server has not heard of, each with any timer that will send it.
const unsent = new Map();
// Fields that were sent since the page was last patched. The server may have refused what they show.
const sent = new Set();
let queue = Promise.resolve();
let waiting = 0;
let isPolling = false;
let unseenProblem = "";

function complain(text) {
  document.getElementById("problem").textContent = text;
}

// One at a time and in order. Only the last answer is shown, since the others are out of date.
// It resolves to whether the action was carried out.
function post(address, body) {
  waiting += 1;
  page.setAttribute("aria-busy", "true");
  queue = queue.then(async () => {
    const answer = await ask(address, { method: "POST", body });
    waiting -= 1;
    const problem = answer?.getElementById("problem").textContent;
    unseenProblem = problem || unseenProblem;
    if (!waiting) {
      page.removeAttribute("aria-busy");
      if (answer) show(answer);
      if (unseenProblem) complain(unseenProblem);
      unseenProblem = "";
    }
    return problem === "";
  });
  return queue;
}

async function ask(address, settings) {
  try {
    const response = await fetch(address, settings);
    const text = await response.text();
    if (response.ok) return new DOMParser().parseFromString(text, "text/html");
    complain(text);
  } catch {
    complain(SERVER_IS_GONE);
  }
  return null;
}

function messageOf(control, more) {
  return JSON.stringify({ ...JSON.parse(control.dataset.send), ...more });
}

function valueOf(field) {
  return { value: field.type === "checkbox" ? field.checked : field.value };
}

function sendField(field) {
  clearTimeout(unsent.get(field));
  unsent.delete(field);
  sent.add(field);
  post("act", messageOf(field, valueOf(field)));
}

function sendUnsent() {
  [...unsent.keys()].forEach(sendField);
}

function upload(files) {
  if (!files.length) return;
  if (files.reduce((sum, file) => sum + file.size, 0) > Number(page.dataset.mostBytes)) {
    complain(page.dataset.tooLarge);
    return;
  }
  const names = files.flatMap((file) => [["name", file.name], ["size", file.size]]);
  post(`open?${new URLSearchParams(names)}`, new Blob(files));
}

// While a search runs, the server answers as soon as it has news, or after a second.
async function poll(waitsForNews) {
  if (isPolling) return;
  isPolling = true;
  const answer = await ask(waitsForNews ? `./?seen=${page.dataset.version}` : "./");
  isPolling = false;
  if (!answer || waiting) return;
  const version = answer.getElementById("page").dataset.version;
  if (Number(version) >= Number(page.dataset.version)) show(answer);
  else if (page.dataset.searching) poll(true);
}

function show(answer) {
  const place = page.dataset.place;
  const focused = document.activeElement;
  const surroundings = focused.closest("[id][tabindex]")?.id;
  document.title = answer.title;
  patch(page, answer.getElementById("page"));
  sent.clear();
  if (page.dataset.step !== history.state) history.pushState(page.dataset.step, "");
  if (page.dataset.place !== place) {
    page.querySelector("h2").focus({ preventScroll: true });
    scrollTo(0, 0);
  } else if (!focused.isConnected) {
    document.getElementById(surroundings)?.focus({ preventScroll: true });
  }
  if (page.dataset.searching) poll(true);
}

// Elements are kept where they can be, so that the focus, the caret and a dragged slider stay as they are.
function patch(old, fresh) {
  if (old.isEqualNode(fresh) && ![...sent].some((field) => old.contains(field))) return;
  if (old.nodeType !== Node.ELEMENT_NODE) {
    if (old.nodeValue !== fresh.nodeValue) old.nodeValue = fresh.nodeValue;
    return;
  }
  const isField = old.matches("input, select, textarea") && old.dataset.send;
  const state = isField && { value: fresh.value, checked: fresh.checked };
  for (const name of old.getAttributeNames()) {
    if (!fresh.hasAttribute(name) && name !== "open") old.removeAttribute(name);
  }
  for (const { name, value } of fresh.attributes) {
    if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  }
  patchChildren(old, fresh);
  if (isField && !unsent.has(old)) {
    if (old.type === "checkbox") old.checked = state.checked;
    else if (old.value !== state.value) old.value = state.value;
  }
}

function patchChildren(old, fresh) {
  const idsToCome = new Set([...fresh.children].map((child) => child.id));
  for (const child of [...old.children]) {
    if (child.id && !idsToCome.has(child.id)) child.remove();
  }
  let next = old.firstChild;
  for (const child of [...fresh.childNodes]) {
    // Whatever stands before an element that stays must go, or that element would be made anew.
    const known = child.id && document.getElementById(child.id);
    while (known?.parentNode === old && next && next !== known) next = dropped(next);
    if (next && next.nodeName === child.nodeName && next.id === child.id) {
      patch(next, child);
      next = next.nextSibling;
    } else {
      old.insertBefore(child, next);
    }
  }
  while (next) next = dropped(next);
}

function dropped(node) {
  const next = node.nextSibling;
  node.remove();
  return next;
}

page.addEventListener("click", ({ target, detail }) => {
  const button = target.closest("button[data-send]");
  // The second click of a double click could meet another button in the same place.
  if (!button || detail > 1) return;
  sendUnsent();
  post("act", messageOf(button));
});

page.addEventListener("input", ({ target }) => {
  if (!target.dataset.send) return;
  clearTimeout(unsent.get(target));
  const isLive = "live" in target.dataset;
  unsent.set(target, isLive ? setTimeout(sendField, MILLISECONDS_AFTER_TYPING, target) : undefined);
});

page.addEventListener("change", ({ target }) => {
  if (target.type === "file") {
    upload([...target.files]);
    target.value = "";
  } else if (target.dataset.send && (unsent.has(target) || !("live" in target.dataset))) {
    sendField(target);
  }
});

page.addEventListener("submit", async (event) => {
  const form = event.target;
  event.preventDefault();
  sendUnsent();
  const isDone = await post("act", messageOf(form, { fields: Object.fromEntries(new FormData(form)) }));
  if (isDone && "clears" in form.dataset) form.reset();
});

function fieldAfter(field, step) {
  const cell = field.parentElement;
  const column = [...cell.closest("tbody").rows].flatMap((row) => row.cells[cell.cellIndex]?.querySelector("input") ?? []);
  return column[column.indexOf(field) + step];
}

// The next key may come before the server's answer, so the row is there at once. The answer then patches it.
function addBlankRow(model) {
  const last = [...model.parentElement.querySelectorAll("tr[id^=row-]")].at(-1);
  const number = Number(last.id.split("-").at(-1)) + 1;
  const row = model.cloneNode(true);
  row.id = last.id.replace(/\d+$/, number);
  row.querySelector("select")?.remove();
  for (const field of row.querySelectorAll("input")) {
    field.value = field.defaultValue = "";
    field.dataset.send = messageOf(field, { row: number });
  }
  model.parentElement.append(row);
}

// Enter and the arrows move through a column, as in a spreadsheet. Enter in its last field adds a row.
page.addEventListener("keydown", (event) => {
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
  const field = event.target;
  if (!step || event.isComposing || !field.matches("td > input")) return;
  const adding = event.key === "Enter" && field.value && field.closest("section")?.querySelector(".on-enter");
  if (adding && !fieldAfter(field, step)) {
    addBlankRow(field.closest("tr"));
    post("act", messageOf(adding));
  }
  const neighbour = fieldAfter(field, step);
  if (neighbour) {
    event.preventDefault();
    neighbour.focus();
    neighbour.select();
  }
});

addEventListener("dragover", (event) => {
  if (event.dataTransfer.types.includes("Files")) event.preventDefault();
});

addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  upload([...event.dataTransfer.files]);
});

// The browser's Back and Forward move between the steps.
history.replaceState(page.dataset.step, "");
addEventListener("popstate", ({ state }) => {
  sendUnsent();
  post("act", JSON.stringify({ action: "go", step: state ?? page.dataset.step }));
});

// What is being typed survives a reload. It may arrive after the new page was made, so that asks again.
addEventListener("beforeunload", () => {
  for (const field of unsent.keys()) {
    fetch("act", { method: "POST", body: messageOf(field, valueOf(field)), keepalive: true }).catch(() => {});
  }
});
poll(true);

// Another tab may have changed the case.
document.addEventListener("visibilitychange", () => document.hidden || poll(false));
