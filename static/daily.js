//   data-refresh="seconds"   an element with an id, fetched again that often
//   data-print-at-once       the page opens the print dialog when it has loaded
"use strict";

// Unlike htmx polling, a failed request leaves the last plan on show and goes on trying.
async function refresh(part) {
  const warning = document.getElementById("connection");
  try {
    const answer = await fetch(location.href, { signal: AbortSignal.timeout(15_000) });
    if (answer.redirected || answer.status === 404) return location.reload();
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    update(part, page.getElementById(part.id));
    warning.hidden = true;
  } catch {
    warning.hidden = false;
  }
  setTimeout(refresh, 1000 * part.dataset.refresh, part);
}

function update(part, fresh) {
  part.dataset.refresh = fresh.dataset.refresh;
  if (part.innerHTML === fresh.innerHTML) return;
  const stops = () => [...part.querySelectorAll("a, button, [tabindex]")];
  const { id } = document.activeElement;
  const place = stops().indexOf(document.activeElement);
  part.replaceChildren(...fresh.childNodes);
  fitWall();
  if (place >= 0) (id ? document.getElementById(id) : stops()[place])?.focus({ preventScroll: true });
}
for (const part of document.querySelectorAll("[data-refresh]")) {
  setTimeout(refresh, 1000 * part.dataset.refresh, part);
}

// Nobody scrolls a wall display, so its text shrinks until everyone is on the screen.
function fitWall() {
  const wall = document.getElementById("wall");
  for (let fit = 1; wall && fit > 0.3; fit -= 0.04) {
    wall.style.setProperty("--fit", fit);
    if (document.documentElement.scrollHeight <= innerHeight || innerWidth < 900) break;
  }
}
document.fonts.ready.then(fitWall);
addEventListener("resize", fitWall);

if (document.querySelector("[data-print-at-once]")) {
  const address = new URL(location.href);
  address.searchParams.delete("print");
  history.replaceState(null, "", address);
  addEventListener("load", () => document.fonts.ready.then(() => window.print()));
}
