// The floor layout. The form's fields are the truth: the drawing shows them, and every move writes to them.
"use strict";

(() => {
  const form = document.getElementById("layout");
  if (!form) return;
  const [floor, tray, status] = ["floor", "tray", "floor-status"].map((id) => document.getElementById(id));
  const markers = [...form.querySelectorAll(".marker")];
  const unit = form.dataset.unit;
  const STEP = unit === "m" ? 0.5 : 1;
  const SHAPE = 0.5; // the floor's height for its width
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  let width = Math.max(1, Math.sqrt(markers.length / 30)) * (unit === "m" ? 20 : 60);
  let origin = [0, 0];
  let selected = null;

  const fieldsOf = (marker) => ["x", "y"].map((axis) => form.elements[`${axis}.${marker.dataset.station}`]);
  function positionOf(marker) {
    const position = fieldsOf(marker).map((field) => parseFloat(field.value.replace(",", ".")));
    return position.every(Number.isFinite) ? position : null;
  }

  function draw() {
    const placed = markers.map(positionOf).filter(Boolean);
    origin = [0, 1].map((axis) => Math.min(0, ...placed.map((position) => position[axis])));
    width = Math.max(width, 8 * STEP, ...placed.flatMap(([x, y]) => [x - origin[0], (y - origin[1]) / SHAPE]));
    const square = [1, 2, 5, 10, 20, 50, 100, 1000].find((size) => width / size <= 40) ?? 10000;
    floor.style.backgroundSize = `${(100 * square) / width}% ${(100 * square) / width / SHAPE}%`;
    document.getElementById("floor-scale").textContent = `One square is ${square} ${unit}`;
    const focused = document.activeElement;
    for (const marker of markers) {
      const position = positionOf(marker);
      const home = position ? floor : tray;
      if (marker.parentElement !== home) home.append(marker);
      home.hidden = false;
      marker.style.left = position ? `${(100 * (position[0] - origin[0])) / width}%` : "";
      marker.style.top = position ? `${(100 * (position[1] - origin[1])) / width / SHAPE}%` : "";
      marker.setAttribute("aria-pressed", marker === selected);
    }
    if (focused !== document.activeElement) focused.focus({ preventScroll: true });
    form.querySelector("[data-arrange]").disabled = placed.length === markers.length;
    tray.classList.toggle("done", placed.length === markers.length);
  }

  function put(marker, position) {
    const snapped = position?.map((value, axis) => Math.max(origin[axis], Math.round(value / STEP) * STEP));
    fieldsOf(marker).forEach((field, axis) => (field.value = snapped?.[axis] ?? ""));
    const where = snapped ? `${snapped[0]} ${unit} from the left, ${snapped[1]} ${unit} from the top` : "off the floor";
    status.textContent = `${marker.textContent}: ${where}. Not saved yet.`;
  }

  const changed = () => form.dispatchEvent(new Event("change", { bubbles: true }));
  function move(marker, position) {
    put(marker, position);
    changed();
  }

  function pointedAt(x, y) {
    const box = floor.getBoundingClientRect();
    const shares = [(x - box.left) / box.width, (y - box.top) / box.height].map((share) => Math.min(1, share));
    return [origin[0] + shares[0] * width, origin[1] + shares[1] * width * SHAPE].map(
      (value, axis) => Math.min(value, Math.floor((origin[axis] + width * (axis ? SHAPE : 1)) / STEP) * STEP),
    );
  }

  function freeSpot() {
    const placed = markers.map(positionOf).filter(Boolean);
    const columns = Math.max(6, Math.ceil(Math.sqrt(markers.length)));
    const [across, down] = [width / columns, width / columns / 2];
    for (let index = 0; ; index++) {
      const spot = [((index % columns) + 0.5) * across, (Math.floor(index / columns) + 0.5) * down];
      if (placed.every(([x, y]) => Math.abs(x - spot[0]) > across * 0.7 || Math.abs(y - spot[1]) > down * 0.7)) return spot;
    }
  }

  on("pointerdown", ".marker", (marker, down) => {
    const box = marker.getBoundingClientRect();
    const grip = [box.left + box.width / 2 - down.clientX, box.top + box.height / 2 - down.clientY];
    const drag = new AbortController();
    let dragging = false;
    document.addEventListener("pointermove", (event) => {
      dragging ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > 4;
      if (dragging) move(marker, pointedAt(event.clientX + grip[0], event.clientY + grip[1]));
    }, { signal: drag.signal });
    for (const end of ["pointerup", "pointercancel"]) {
      document.addEventListener(end, () => {
        drag.abort();
        selected = dragging || selected === marker ? null : marker;
        draw();
      }, { signal: drag.signal });
    }
  });

  floor.addEventListener("click", (event) => {
    if (!selected || event.target !== floor) return;
    const marker = selected;
    selected = null;
    move(marker, pointedAt(event.clientX, event.clientY));
  });

  on("keydown", ".marker", (marker, event) => {
    const [arrow, position] = [ARROWS[event.key], positionOf(marker)];
    const distance = STEP * (event.shiftKey ? 4 : 1);
    if (["Delete", "Backspace"].includes(event.key)) move(marker, null);
    else if (!position && (arrow || ["Enter", " "].includes(event.key))) move(marker, freeSpot());
    else if (arrow) move(marker, position.map((value, axis) => value + arrow[axis] * distance));
    else return;
    event.preventDefault();
  });

  on("click", "[data-arrange]", () => {
    for (const marker of markers) if (!positionOf(marker)) put(marker, freeSpot());
    status.textContent = "Every station is on the floor. Not saved yet.";
    changed();
  });
  on("click", "[data-zoom]", (button) => {
    width *= Number(button.dataset.zoom);
    draw();
  });
  form.addEventListener("change", draw);
  draw();
  if (floor.children.length) width *= 1.15; // room around the outermost stations
  tray.hidden = tray.classList.contains("done");
  draw();
})();
