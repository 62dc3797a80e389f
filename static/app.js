// Small conveniences, switched on by data attributes because the content security policy forbids inline script.
//   data-print            a button that prints the page
//   data-confirm="text"   on a form or its button: ask first
//   data-autosubmit       a control that submits its form when changed
//   data-filter="#id"     a search box that hides the rows of that table which do not match
//   data-copy="#id"       a button that copies that element's text
//   data-show-when="name=value"   shown only while that control of the same form has that value
"use strict";

function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target.closest?.(selector);
    if (element) handle(element, event);
  });
}

on("click", "[data-print]", () => window.print());
on("change", "[data-autosubmit]", (control) => control.form.requestSubmit());

on("submit", "form", (form, event) => {
  const question = event.submitter?.dataset.confirm ?? form.dataset.confirm;
  if (question && !window.confirm(question)) event.preventDefault();
});

on("input", "[data-filter]", (box) => {
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const wanted = plain(box.value.trim());
  for (const row of document.querySelectorAll(`${box.dataset.filter} tbody tr`)) {
    row.hidden = !plain(row.textContent).includes(wanted);
  }
});

on("click", "[data-copy]", async (button) => {
  const source = document.querySelector(button.dataset.copy);
  if (navigator.clipboard) {
    await navigator.clipboard.writeText(source.value ?? source.textContent.trim());
    button.textContent = "Copied";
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
on("keydown", "details.menu", (menu, event) => {
  if (event.key !== "Escape") return;
  closeMenus();
  menu.querySelector("summary").focus();
});

document.addEventListener("htmx:error", () => (document.getElementById("connection").hidden = false));
document.addEventListener("htmx:after:request", () => (document.getElementById("connection").hidden = true));

showDependentParts();
const firstFault = document.querySelector("[aria-invalid=true]");
for (let part = firstFault; part; part = part.parentElement) {
  if (part.matches("details")) part.open = true;
}
firstFault?.focus();
for (const tab of document.querySelectorAll(":is(.tabs, .pills, .topbar nav) > [aria-current]")) {
  tab.parentElement.scrollLeft = tab.offsetLeft - tab.parentElement.clientWidth / 2;
}

// The top bar counts the published days that are no longer valid. The server checks a few with each request.
async function countFlags(badge) {
  const answer = await fetch("/published/flags", { redirect: "manual" }).catch(() => null);
  const state = answer?.ok ? await answer.json().catch(() => null) : null;
  if (state) Object.assign(badge, { textContent: `${state.flagged} not valid`, hidden: !state.flagged });
  setTimeout(() => countFlags(badge), state?.done === false ? 500 : 60_000);
}
document.querySelectorAll("[data-flag-count]").forEach(countFlags);
