// Mouse, touch and keyboard on the map. `actions` has moved(), pointAt(x, y, reach), step(frames)
// and togglePlay().

function watchPointers(map, actions) {
  const canvas = map.canvas, pressed = new Map();
  let travelled = 0;
  const placeOf = event => {
    const box = canvas.getBoundingClientRect();
    return { x: event.clientX - box.left - canvas.clientLeft, y: event.clientY - box.top - canvas.clientTop };
  };
  canvas.addEventListener("pointerdown", event => {
    pressed.set(event.pointerId, placeOf(event));
    travelled = 0;
    canvas.setPointerCapture(event.pointerId);
  });
  canvas.addEventListener("pointermove", event => {
    const now = placeOf(event), before = pressed.get(event.pointerId);
    if (!before) return actions.pointAt(now.x, now.y, 8);
    pressed.set(event.pointerId, now);
    travelled += Math.hypot(now.x - before.x, now.y - before.y);
    const other = [...pressed.values()].find(place => place !== now);
    if (other) {
      const span = place => Math.hypot(place.x - other.x, place.y - other.y) || 1;
      map.zoomBy(span(now) / span(before), other.x, other.y);
    } else {
      map.panBy(now.x - before.x, now.y - before.y);
    }
    actions.moved();
  });
  canvas.addEventListener("pointerup", event => {
    const { x, y } = placeOf(event);
    pressed.delete(event.pointerId);
    canvas.focus({ preventScroll: true }); // not before, or scrolling past the map would select it
    if (travelled < 6) actions.pointAt(x, y, event.pointerType === "touch" ? 20 : 8);
  });
  canvas.addEventListener("pointercancel", event => pressed.delete(event.pointerId));
  canvas.addEventListener("pointerleave", event => {
    if (event.pointerType === "mouse") actions.pointAt(0, 0, -Infinity);
  });
  canvas.addEventListener("dblclick", event => {
    const { x, y } = placeOf(event);
    map.zoomBy(2, x, y);
    actions.moved();
  });
  // Until the map is selected, the wheel scrolls the page past it. A touchpad's pinch sets ctrlKey.
  canvas.addEventListener("wheel", event => {
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    const { x, y } = placeOf(event), pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    event.preventDefault();
    map.zoomBy(Math.exp(-Math.max(-300, Math.min(pixels, 300)) / 400), x, y);
    actions.moved();
  }, { passive: false });
}

function watchKeys(map, actions) {
  const keys = {
    "ArrowLeft": () => map.panBy(60, 0),
    "ArrowRight": () => map.panBy(-60, 0),
    "ArrowUp": () => map.panBy(0, 60),
    "ArrowDown": () => map.panBy(0, -60),
    "+": () => map.zoomBy(1.5),
    "=": () => map.zoomBy(1.5),
    "-": () => map.zoomBy(1 / 1.5),
    "0": () => map.fit(),
    "[": () => actions.step(-1),
    "]": () => actions.step(1),
    " ": () => actions.togglePlay(),
  };
  map.canvas.addEventListener("keydown", event => {
    const shortcut = event.metaKey || (event.ctrlKey && !event.altKey);
    if (shortcut || !keys[event.key]) return;
    event.preventDefault();
    keys[event.key]();
    actions.moved();
  });
}
