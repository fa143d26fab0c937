// Small helpers for the document. Text only ever becomes a text node, or a property's value.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {Element} parent
 * @param {string} selector
 */
export const within = (parent, selector) => /** @type {HTMLInputElement} */ (parent.querySelector(selector));

/** @param {string} id of a template */
export function cloned(id) {
  const template = /** @type {HTMLTemplateElement} */ (document.getElementById(id));
  return /** @type {HTMLElement} */ (document.importNode(template.content.children[0], true));
}

/**
 * @param {string} tag
 * @param {object} properties
 * @param {(string | Node)[]} children
 */
export function made(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/**
 * A screen reader speaks a live region whenever it is written, even with the same text.
 * @param {Element} node
 * @param {string} text
 */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/**
 * Gives `parent` these children without moving those that it has, which would take the focus from them.
 * @param {Element} parent
 * @param {Element[]} children
 */
export function setChildren(parent, children) {
  const wanted = new Set(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  children.forEach((child, k) => parent.children[k] === child || parent.insertBefore(child, parent.children[k] ?? null));
}

/**
 * Shows a message over the picture until it is dismissed; "" removes it.
 * @param {string} text
 */
export function notify(text) {
  byId("notice").hidden = !text;
  byId("notice-text").textContent = text;
}

/** Device pixels to a pixel. More than two would cost time and not show. */
export const pixelRatio = () => Math.min(devicePixelRatio, 2);

/**
 * Clears a canvas, and gives it this size in device pixels.
 * @param {Element} canvas
 * @param {number[]} size
 */
export function cleared(canvas, [width, height]) {
  const own = /** @type {HTMLCanvasElement} */ (canvas);
  const context = /** @type {CanvasRenderingContext2D} */ (own.getContext("2d"));
  if (own.width !== width || own.height !== height) Object.assign(own, { width, height });
  else context.clearRect(0, 0, width, height);
  return context;
}
