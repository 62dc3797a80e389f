// The skills matrix. Cells are bare <td>s with one moving tab stop, which keeps 20,000 of them quick.
"use strict";

(() => {
  const table = document.getElementById("matrix");
  if (!table) return;
  const [status, dialog, askDate, cover] = ["matrix-status", "expiry", "ask-date", "cover"].map((id) => document.getElementById(id));
  const until = dialog.querySelector("input");
  const headings = table.tHead.rows[0].cells;
  const rows = table.tBodies[0].rows;
  let current = rows[0].cells[1];
  let saving = Promise.resolve();
  let waiting = 0;

  const valueOf = (cell) => cell.dataset.until ?? (cell.classList.contains("yes") ? "yes" : "");
  const counts = (cell) => cell.matches(":is(.yes, .dated, .soon):not(.barred)");
  const nameOf = (cell) => `${cell.parentElement.cells[0].textContent}, ${headings[cell.cellIndex].textContent}`;

  function inWords(cell) {
    const value = valueOf(cell);
    let words = value ? "trained" : "not trained";
    if (cell.dataset.until) {
      const day = new Date(`${value}T12:00`).toLocaleDateString("en-GB", { dateStyle: "medium" });
      words = cell.classList.contains("expired") ? `expired after ${day}` : `trained until ${day}`;
    }
    return `${nameOf(cell)}: ${words}${cell.classList.contains("barred") ? ", and may not take it" : ""}.`;
  }

  function say(text, failed = false) {
    status.textContent = text;
    status.classList.toggle("failed", failed);
  }

  function select(cell) {
    current.removeAttribute("tabindex");
    current.removeAttribute("aria-label");
    headings[current.cellIndex].classList.remove("current");
    current = cell;
    cell.tabIndex = 0;
    cell.setAttribute("aria-label", inWords(cell));
    headings[cell.cellIndex].classList.add("current");
    cell.focus();
  }

  function redraw(row, cells) {
    for (const cell of [...row.cells].slice(1)) {
      const now = cells[headings[cell.cellIndex].dataset.column];
      if (!now || (cell.className === now.classes && valueOf(cell) === now.value)) continue;
      const [total, counted] = [cover.cells[cell.cellIndex], counts(cell)];
      cell.className = now.classes;
      cell.textContent = now.sign;
      if (["", "yes"].includes(now.value)) delete cell.dataset.until;
      else cell.dataset.until = now.value;
      total.textContent = Number(total.textContent) + counts(cell) - counted;
      total.classList.toggle("short", Number(total.textContent) < Number(total.dataset.needed));
    }
    current.setAttribute("aria-label", inWords(current));
  }

  // One request at a time, so that each starts from what the one before it left.
  function save(cell, wanted) {
    table.setAttribute("aria-busy", ++waiting > 0);
    saving = saving.then(async () => {
      const body = new URLSearchParams({
        by: table.dataset.by,
        worker: cell.parentElement.dataset.worker,
        column: headings[cell.cellIndex].dataset.column,
        seen: valueOf(cell),
        until: wanted(),
      });
      try {
        const answer = await fetch(table.dataset.url, { method: "POST", body, keepalive: true, headers: { "X-CSRF-Token": table.dataset.token } });
        const { cells, message } = await answer.json();
        if (cells) redraw(cell.parentElement, cells);
        if (answer.ok) say(`Saved. ${inWords(cell)} ${message}`);
        else say(`${nameOf(cell)}: ${message}`, true);
      } catch {
        say(`${nameOf(cell)} was not saved. Check the connection, then reload the page.`, true);
      }
      table.setAttribute("aria-busy", --waiting > 0);
    });
  }

  function askForDate(cell) {
    document.getElementById("expiry-title").textContent = nameOf(cell);
    until.value = cell.dataset.until ?? "";
    dialog.showModal();
  }

  // A stray click must not lose an expiry date.
  function toggle(cell) {
    if (cell.dataset.until || askDate.checked) askForDate(cell);
    else save(cell, () => (valueOf(cell) ? "" : "yes"));
  }

  dialog.addEventListener("submit", (event) => {
    const value = { save: until.value || "yes", remove: "" }[event.submitter.value];
    if (value !== undefined) save(current, () => value);
  });

  on("click", "#matrix tbody td", (cell) => {
    select(cell);
    toggle(cell);
  });
  on("mouseover", "#matrix tbody td", (cell) => (cell.title = inWords(cell)));

  on("keydown", "#matrix tbody td", (cell, event) => {
    const [row, column] = [cell.parentElement.sectionRowIndex, cell.cellIndex];
    const target = {
      ArrowLeft: [row, column - 1], ArrowRight: [row, column + 1], ArrowUp: [row - 1, column], ArrowDown: [row + 1, column],
      Home: [row, 1], End: [row, Infinity], PageUp: [row - 10, column], PageDown: [row + 10, column],
    }[event.key];
    const within = (value, least, count) => Math.max(least, Math.min(value, count - 1));
    if (target) {
      select(rows[within(target[0], 0, rows.length)].cells[within(target[1], 1, headings.length)]);
      if (!status.classList.contains("failed")) say(inWords(current));
    } else if (event.key === " ") toggle(cell);
    else if (event.key === "Enter") askForDate(cell);
    else return;
    event.preventDefault();
  });

  window.addEventListener("beforeunload", (event) => waiting > 1 && event.preventDefault());
  current.tabIndex = 0;
  current.setAttribute("aria-label", inWords(current));
  table.parentElement.style.scrollPadding = `${table.tHead.offsetHeight + 4}px 4px 4px ${headings[0].offsetWidth + 4}px`;
})();
