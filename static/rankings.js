// Putting stations in order by dragging or with buttons, and clearing the kiosk. `on` comes from app.js.
"use strict";

const KIOSK_IDLE_MS = 60_000;
const SCROLL_ZONE = 90; // pixels from the top or bottom of the screen in which dragging scrolls

function settle(item) {
  const ranked = item.parentElement.matches(".ranked");
  const place = [...item.parentElement.children].indexOf(item) + 1;
  item.querySelector("input").disabled = !ranked;
  item.closest(".ordering").querySelector("[role=status]").textContent =
    `${item.dataset.name} is ${ranked ? `number ${place}` : "not ranked"}.`;
}

on("click", ".ordering [data-move]", (button) => {
  const item = button.closest("li");
  const ordering = item.closest(".ordering");
  const { move } = button.dataset;
  const neighbour = item.nextElementSibling ?? item.previousElementSibling;
  // For up and down the neighbour is moved, so that the pressed button keeps the focus.
  if (move === "up" && item.previousElementSibling) item.after(item.previousElementSibling);
  if (move === "down" && item.nextElementSibling) item.before(item.nextElementSibling);
  if (move === "in") ordering.querySelector(".ranked").append(item);
  if (move === "out") ordering.querySelector(".unranked").prepend(item);
  if (move === "in" || move === "out") {
    const next = neighbour?.querySelector(`[data-move=${move}]`);
    (next ?? item.querySelector(`[data-move=${move === "in" ? "out" : "in"}]`)).focus({ preventScroll: true });
  }
  settle(item);
});

function placeAt(item, y) {
  const ordering = item.closest(".ordering");
  const ranked = ordering.querySelector(".ranked");
  const rest = ordering.querySelector(".unranked");
  const boundary = ordering.querySelector(".rest-title").getBoundingClientRect();
  const list = boundary.height && y > (item.parentElement === ranked ? boundary.bottom : boundary.top) ? rest : ranked;
  const below = [...list.children].find((other) => {
    const box = other.getBoundingClientRect();
    return other !== item && y < box.top + box.height / 2;
  });
  if (item.parentElement !== list || item.nextElementSibling !== (below ?? null)) list.insertBefore(item, below ?? null);
}

on("pointerdown", ".ordering .grip", (grip, start) => {
  start.preventDefault();
  const item = grip.closest("li");
  const dragging = new AbortController();
  const { signal } = dragging;
  let y = null;
  const scrolling = setInterval(() => {
    if (y === null || (y > SCROLL_ZONE && y < window.innerHeight - SCROLL_ZONE)) return;
    window.scrollBy(0, y <= SCROLL_ZONE ? -10 : 10);
    placeAt(item, y);
  }, 20);
  const drop = () => {
    dragging.abort();
    clearInterval(scrolling);
    item.classList.remove("dragged");
    settle(item);
  };
  item.classList.add("dragged");
  document.addEventListener("pointermove", (event) => placeAt(item, (y = event.clientY)), { signal });
  document.addEventListener("pointerup", drop, { signal });
  document.addEventListener("pointercancel", drop, { signal });
});

if (document.getElementById("kiosk")) {
  let idle;
  const restartClock = () => {
    clearTimeout(idle);
    idle = setTimeout(() => {
      const used = document.querySelector("[data-occupied], main .notice") || document.querySelector("input.code")?.value;
      if (used) window.location.replace("/kiosk");
    }, KIOSK_IDLE_MS);
  };
  for (const type of ["pointerdown", "keydown", "scroll", "htmx:after:swap"]) document.addEventListener(type, restartClock);
  document.addEventListener("htmx:after:swap", () => window.scrollTo(0, 0));
  // Back must not bring a worker's page out of the browser's memory.
  window.addEventListener("pagehide", () => document.getElementById("kiosk")?.replaceChildren());
  window.addEventListener("pageshow", (event) => event.persisted && window.location.replace("/kiosk"));
}
