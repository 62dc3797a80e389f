// Small conveniences, switched on by data attributes because the content security policy forbids inline script.
//   data-print            a button that prints the page
//   data-confirm="text"   on a form or its button: ask first
//   data-filter="#id"     a search box that hides the rows of that table which do not match
//   data-copy="#id"       a button that copies that element's text
//   data-show-when="name=value"   shown only while that control of the same form has that value
//   data-announce="text"  on a part that htmx replaces: screen readers say the text when it changes
"use strict";

function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });
}

// A live region that is itself replaced stays silent, so one lasting region speaks for all.
function announce(text) {
  const region = document.getElementById("announcer");
  if (region.textContent !== text) region.textContent = text;
}

on("click", "[data-print]", () => window.print());

on("submit", "form", (form, event) => {
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

on("input", "[data-filter]", (box) => {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(box.value.trim());
  const rows = [...document.querySelectorAll(`${box.dataset.filter} tbody tr`)];
  for (const row of rows) row.hidden = !plain(row.textContent).includes(wanted);
  announce(`Rows shown: ${rows.filter((row) => !row.hidden).length} of ${rows.length}.`);
});

on("click", "[data-copy]", async (button) => {
  const source = document.querySelector(button.dataset.copy);
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(source.value ?? source.textContent.trim());
    button.textContent = "Copied";
    announce("It is on the clipboard.");
  } else if (source.select) {
    source.select(); // plain HTTP has no clipboard access
  } else {
    window.getSelection().selectAllChildren(source);
  }
});

function showDependentParts() {
  for (const part of document.querySelectorAll("[data-show-when]")) {
    const [name, values] = part.dataset.showWhen.split("=");
    const chosen = new FormData(part.closest("form")).getAll(name);
    const wanted = values.split("|").some((value) => chosen.includes(value));
    part.hidden = !wanted && !part.querySelector("[aria-invalid=true]");
  }
}
on("change", "form", showDependentParts);
document.addEventListener("htmx:after:swap", showDependentParts);

function closeMenus(except) {
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (menu !== except) menu.open = false;
  }
}
document.addEventListener("click", (event) => closeMenus(event.target.closest?.("details.menu")));
document.addEventListener("keyup", (event) => event.key === "Tab" && closeMenus(event.target.closest("details.menu")));
on("keydown", "details.menu", (menu, event) => {
  if (event.key !== "Escape") return;
  closeMenus();
  menu.querySelector("summary").focus();
});

// htmx gives the focus back only to an element with an id. Otherwise it would fall to the top of the page.
let focusedBeforeSwap = null;
document.addEventListener("htmx:before:swap", () => (focusedBeforeSwap = document.activeElement));
document.addEventListener("htmx:after:swap", () => {
  const news = document.querySelector("[data-announce]");
  if (news) announce(news.dataset.announce);
  if (focusedBeforeSwap?.isConnected || document.activeElement !== document.body) return;
  const { name, value } = focusedBeforeSwap ?? {};
  const twin = [...document.getElementsByName(name)].find((control) => control.value === value && control.type !== "hidden");
  const next = document.querySelector("[aria-invalid=true]") ?? twin ?? document.getElementById("main");
  next.focus({ preventScroll: true });
});

document.addEventListener("htmx:error", () => (document.getElementById("connection").hidden = false));
document.addEventListener("htmx:after:request", () => (document.getElementById("connection").hidden = true));

showDependentParts();
const firstFault = document.querySelector("[aria-invalid=true]");
for (let part = firstFault; part; part = part.parentElement) {
  if (part.matches("details")) part.open = true;
}
firstFault?.focus();

function showCurrentTabs() {
  for (const tab of document.querySelectorAll(":is(.tabs, .pills, .topbar nav) > [aria-current]")) {
    tab.parentElement.scrollLeft = tab.offsetLeft + (tab.offsetWidth - tab.parentElement.clientWidth) / 2;
  }
}
showCurrentTabs();
matchMedia("(max-width: 44rem)").addEventListener("change", showCurrentTabs);

// The top bar counts the published days that are no longer valid. The server checks a few with each request.
async function countFlags(badge) {
  const answer = await fetch("/published/flags", { redirect: "manual" }).catch(() => null);
  const state = answer?.ok ? await answer.json().catch(() => null) : null;
  if (state) Object.assign(badge, { textContent: `${state.flagged} not valid`, hidden: !state.flagged });
  setTimeout(() => countFlags(badge), state?.done === false ? 500 : 60_000);
}
document.querySelectorAll("[data-flag-count]").forEach(countFlags);
