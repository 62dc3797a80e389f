// Conveniences on the data-entry forms. `on` is from app.js.
"use strict";

for (const select of document.querySelectorAll("[data-suggest-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}

on("change", "[data-tick-all]", (all) => {
  for (const box of all.form.querySelectorAll(`[name="${all.dataset.tickAll}"]`)) box.checked = all.checked;
});

// Tables of periods or steps come with all their rows; the spare ones are hidden.
const valuesOf = (row) => [...row.querySelectorAll("input")].map((input) => input.value);
const shownRows = (table) => [...table.tBodies[0].rows].filter((row) => !row.hidden);

function fillRows(table, values) {
  [...table.tBodies[0].rows].forEach((row, index) => {
    row.hidden = index > 0 && index >= values.length;
    row.querySelectorAll("input").forEach((input, column) => (input.value = values[index]?.[column] ?? ""));
  });
  table.dispatchEvent(new Event("change", { bubbles: true }));
}

on("click", "[data-times]", (button) => fillRows(document.getElementById("periods"), JSON.parse(button.dataset.times)));

on("click", "[data-add-row]", (button) => {
  const table = document.querySelector(button.dataset.addRow);
  const values = shownRows(table).map(valuesOf);
  const start = "continue" in button.dataset ? values.at(-1)[1] : "";
  fillRows(table, [...values, [start]]);
  shownRows(table).at(-1).querySelectorAll("input")[start ? 1 : 0].focus();
});

on("click", "[data-remove-row]", (button) => {
  const table = button.closest("table");
  fillRows(table, shownRows(table).filter((row) => !row.contains(button)).map(valuesOf));
  if (button.closest("tr").hidden) shownRows(table).at(-1).querySelector("button").focus();
});

function showRodgersRatings() {
  for (const rating of document.querySelectorAll("[data-rodgers]")) {
    const levels = JSON.parse(document.getElementById("rodgers-levels").dataset.levels);
    const code = [...rating.querySelectorAll("select")].map((select) => select.value).join("");
    rating.hidden = document.getElementById(rating.dataset.rodgers).value !== "rodgers";
    rating.querySelector("output").value = code.length < 3 ? "" : `${code}: ${levels[code] ?? "not possible"}`;
  }
}
on("change", ".risk", showRodgersRatings);
showRodgersRatings();

// A long form asks before its changes are thrown away.
let unsaved = false;
on("change", "form[data-guard]", () => (unsaved = true));
on("submit", "form[data-guard]", () => (unsaved = false));
on("click", "form[data-guard] .form-actions a", () => (unsaved = false));
window.addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
