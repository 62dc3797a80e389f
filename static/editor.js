// The hand editor works as a plain form. This sends its steps without a page load, and adds dragging and keys.
"use strict";

(() => {
  const CELL = "#editor-grid [data-row]";
  const byId = (id) => document.getElementById(id);
  const cellAt = (row, column) => byId(`cell-${row}-${column}`);
  let current = "cell-0-0"; // the grid's one tab stop
  let queue = Promise.resolve();
  let dragged = null;

  function settle() {
    for (const cell of document.querySelectorAll(CELL)) cell.tabIndex = cell.id === current ? 0 : -1;
  }

  function show(html) {
    const old = byId("editor");
    const [focused, { scrollTop, scrollLeft }] = [document.activeElement, byId("editor-grid").parentElement];
    const [name, keep] = [byId("field-label").value, byId("field-keep_changes").checked];
    old.outerHTML = html;
    Object.assign(byId("editor-grid").parentElement, { scrollTop, scrollLeft });
    [byId("field-label").value, byId("field-keep_changes").checked] = [name, keep];
    settle();
    const again = byId(focused.id);
    (again && !again.disabled ? again : byId(current)).focus({ preventScroll: true });
    document.querySelector(`${CELL}[aria-pressed]`)?.scrollIntoView({ block: "nearest" });
    history.replaceState(null, "", byId("editor").dataset.address);
    const said = [...document.querySelectorAll("#editor [data-say]")].reverse();
    byId("editor-says").textContent = said.map((part) => part.textContent).join(" ");
  }

  // One at a time, each read from the page that the one before it left, so quick hands lose no step.
  function send(valuesNow) {
    queue = queue.then(async () => {
      const form = byId("steps");
      const query = new URLSearchParams({ steps: form.elements.steps.value, ...valuesNow() });
      const address = `${form.getAttribute("action")}?${query}`;
      const answer = await fetch(address, { headers: { "X-Editor": "1" }, cache: "no-store" });
      if (!answer.ok || answer.redirected) return location.assign(address);
      show(await answer.text());
      byId("connection").hidden = true;
    }).catch(() => (byId("connection").hidden = false));
  }

  document.addEventListener("submit", (event) => {
    if (event.target.id !== "steps") return;
    event.preventDefault();
    const pressed = event.submitter;
    if (pressed.matches(CELL)) current = pressed.id;
    send(() => {
      const button = pressed.matches(CELL) ? byId(pressed.id) : pressed;
      return button.name ? { [button.name]: button.value } : {};
    });
  });

  function neighbour(cell, key) {
    const cells = [...cell.closest("tr").querySelectorAll("[data-row]")];
    const [row, column, at] = [Number(cell.dataset.row), cell.dataset.column, cells.indexOf(cell)];
    return {
      ArrowUp: cellAt(row - 1, column), ArrowDown: cellAt(row + 1, column),
      ArrowLeft: cells[at - 1], ArrowRight: cells[at + 1], Home: cells[0], End: cells.at(-1),
    }[key];
  }

  document.addEventListener("keydown", (event) => {
    const cell = event.target.closest(CELL);
    const held = event.ctrlKey || event.metaKey;
    if (event.key === "Escape" && byId("let-go")) send(() => ({}));
    else if (held && event.key === "z" && !event.target.matches("input")) send(() => ({ do: "undo" }));
    else if (!cell || held || event.altKey) return;
    else if (event.key.toLowerCase() === "p") send(() => ({ do: `p${cell.dataset.row}.${cell.dataset.column}` }));
    else if (neighbour(cell, event.key)) neighbour(cell, event.key).focus();
    else return;
    event.preventDefault();
  });

  document.addEventListener("focusin", (event) => {
    if (!event.target.matches(CELL)) return;
    byId(current).tabIndex = -1;
    current = event.target.id;
    event.target.tabIndex = 0;
  });

  function dropTarget(event) {
    const cell = event.target.closest?.(CELL);
    return dragged && cell?.id !== dragged.id && cell?.dataset.column === dragged.dataset.column ? cell : null;
  }

  function markDrop(target) {
    for (const cell of document.querySelectorAll("#editor-grid .dragged")) cell.classList.remove("dragged");
    if (target) for (const cell of [dragged, target]) cell.classList.add("dragged");
  }

  // Fingers scroll the grid, and swap by two taps.
  document.addEventListener("pointerdown", (event) => {
    dragged = event.pointerType === "mouse" && event.button === 0 ? event.target.closest(CELL) : null;
  });
  document.addEventListener("pointerover", (event) => dragged && markDrop(dropTarget(event)));
  document.addEventListener("pointerup", (event) => {
    const [from, to] = [dragged, dropTarget(event)];
    dragged = null;
    markDrop(null);
    if (to) send(() => ({ do: `s${from.dataset.row}.${to.dataset.row}.${to.dataset.column}` }));
  });

  settle();
})();
