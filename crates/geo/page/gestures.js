// Mouse, touch and keys, turned into calls of pan(right, down), zoom(factor, pixel), pick(pixel)
// and hover(pixel).

/** A pointer that moves fewer pixels than this has clicked. */
const CLICK_SLACK = 6;
const KEY_STEP = 80;
export const ZOOM_STEP = 1.6;

export function listenForGestures(element, actions) {
  const pixelOf = (event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  listenForPointers(element, actions, pixelOf);
  listenForKeys(element, actions);
  element.addEventListener("dblclick", (event) => actions.zoom(ZOOM_STEP, pixelOf(event)));
  const onWheel = (event) => {
    // In a notebook the wheel scrolls past the map, until the reader clicks it.
    if (window.parent !== window && !document.hasFocus() && !event.ctrlKey) return;
    event.preventDefault();
    // A pinch on a touchpad arrives as a slow wheel with Ctrl held.
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    actions.zoom(Math.exp(-Math.max(Math.min(pixels, 300), -300) / 400), pixelOf(event));
  };
  element.addEventListener("wheel", onWheel, { passive: false });
}

function listenForPointers(element, actions, pixelOf) {
  const pointers = new Map();
  let travelled = 0;
  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixelOf(event));
    travelled = pointers.size > 1 ? Infinity : 0;
    actions.hover(null);
  });
  element.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return actions.hover(pixelOf(event));
    const before = grip(pointers);
    pointers.set(event.pointerId, pixelOf(event));
    const after = grip(pointers);
    const [right, down] = after.middle.map((value, axis) => value - before.middle[axis]);
    travelled += Math.hypot(right, down);
    actions.pan(right, down);
    if (before.spread && after.spread) actions.zoom(after.spread / before.spread, after.middle);
  });
  element.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelled < CLICK_SLACK) actions.pick(pixelOf(event));
  });
  element.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  element.addEventListener("pointerleave", () => actions.hover(null));
}

/** The middle of the first two pointers, and how far apart they are. */
function grip(pointers) {
  const [a, b = a] = pointers.values();
  const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  return { middle, spread: Math.hypot(a[0] - b[0], a[1] - b[1]) };
}

function listenForKeys(element, actions) {
  element.tabIndex = 0;
  const keys = new Map([
    ["ArrowLeft", () => actions.pan(KEY_STEP, 0)],
    ["ArrowRight", () => actions.pan(-KEY_STEP, 0)],
    ["ArrowUp", () => actions.pan(0, KEY_STEP)],
    ["ArrowDown", () => actions.pan(0, -KEY_STEP)],
    ["+", () => actions.zoom(ZOOM_STEP)],
    ["=", () => actions.zoom(ZOOM_STEP)],
    ["-", () => actions.zoom(1 / ZOOM_STEP)],
    ["Enter", () => actions.pick([element.clientWidth / 2, element.clientHeight / 2])],
    ["Escape", () => actions.pick(null)],
  ]);
  element.addEventListener("keydown", (event) => {
    if (!keys.has(event.key) || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys.get(event.key)();
  });
}
