// The pointer, fingers, wheel and keys, as drags and zooms.

/**
 * Places are in pixels from the element's top left corner.
 * @typedef {object} Gestures
 * @property {(shift: number[]) => void} drag
 * @property {(factor: number, place: number[]) => void} pinch
 * @property {(doublings: number, place?: number[]) => void} zoom
 * @property {() => void} home
 * @property {(place: number[]) => void} [tap]
 * @property {(place: number[] | null) => void} [hover]
 */

/** A pointer that moves fewer pixels has only tapped. */
const SLACK = 4;
const KEY_STEP = 50;

/**
 * @param {HTMLElement} element
 * @param {Gestures} gestures
 */
export function listen(element, gestures) {
  /** @type {Map<number, number[]>} */
  const pointers = new Map();
  let isDragging = false;
  const placeOf = (/** @type {MouseEvent} */ event) => {
    const { left, top } = element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  };
  const distance = (/** @type {number[]} */ a, /** @type {number[]} */ b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

  element.onpointerdown = (event) => {
    if (event.button !== 0) return;
    isDragging = pointers.size > 0;
    pointers.set(event.pointerId, placeOf(event));
    gestures.hover?.(placeOf(event));
  };
  element.onpointermove = (event) => {
    // The button may have been released elsewhere, before the pointer was captured.
    if (event.buttons === 0) pointers.delete(event.pointerId);
    const [before, now] = [pointers.get(event.pointerId), placeOf(event)];
    gestures.hover?.(now);
    if (!before || (!isDragging && distance(before, now) < SLACK)) return;
    // Capturing any sooner would take the click from a mark.
    element.setPointerCapture(event.pointerId);
    isDragging = true;
    const other = [...pointers.values()].find((place) => place !== before);
    pointers.set(event.pointerId, now);
    gestures.drag(now.map((value, axis) => (value - before[axis]) / pointers.size));
    if (other) gestures.pinch((1 + distance(now, other)) / (1 + distance(before, other)), now.map((value, axis) => (value + other[axis]) / 2));
  };
  element.onpointerup = (event) => {
    if (pointers.delete(event.pointerId) && !isDragging && event.target instanceof HTMLCanvasElement) gestures.tap?.(placeOf(event));
  };
  element.onpointercancel = (event) => pointers.delete(event.pointerId);
  element.onpointerleave = (event) => event.pointerType === "touch" || gestures.hover?.(null);
  element.ondblclick = (event) => gestures.zoom(1, placeOf(event));
  element.onwheel = (event) => {
    event.preventDefault();
    // A touchpad's pinch comes as small steps with Ctrl.
    const doublings = -event.deltaY / (event.deltaMode ? 6 : event.ctrlKey ? 60 : 200);
    gestures.zoom(Math.max(-1, Math.min(1, doublings)), placeOf(event));
  };
  element.onkeydown = (event) => {
    const shift = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    const doublings = { "+": 1, "=": 1, "-": -1 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    else if (shift) gestures.drag(shift.map((sign) => sign * KEY_STEP));
    else if (doublings) gestures.zoom(doublings);
    else if (event.key === "0" || event.key === "Home") gestures.home();
    else return;
    event.preventDefault();
  };
}
