// The side panel. Users' text only ever becomes the value of an input or a text node.

import { parseDecimal } from "./camera.js";
import { Plane } from "./canvas.js";
import { post } from "./tiles.js";

/** @import { Layer } from "./tiles.js" */

const COLORS = ["#1f6fb4", "#e8820c", "#239a4b", "#8e54c4", "#12a5b5", "#8c5a3c", "#d95fae", "#9a9a18"];

/** Milliseconds after a key before the text is checked. */
const PAUSE = 200;

const element = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));

/**
 * @param {string} tag
 * @param {(string | Node)[]} children
 */
function made(tag, ...children) {
  const node = document.createElement(tag);
  node.append(...children);
  return node;
}

/**
 * `layers` are the figure and the proof, once the text is known to be good.
 * @type {{input: HTMLInputElement, layers: Layer[] | null}[]}
 */
const rows = [];

const plane = new Plane(/** @type {HTMLCanvasElement} */ (document.getElementById("plane")), (status) => {
  element("status").textContent = status;
  if (element("place").contains(document.activeElement) && document.activeElement?.tagName === "INPUT") return;
  [element("x").value, element("y").value] = plane.camera.centre.map((coordinate) => plane.camera.decimal(coordinate));
  element("width").value = plane.camera.scientific(plane.size[0]);
});

function showLayers() {
  plane.layers = rows.flatMap((row) => row.layers?.[Number(element("proof").checked)] ?? []);
  plane.repaint();
}

/**
 * The message, and the text around the place with that place marked.
 * @param {string} source
 * @param {{fault: string, column?: number}} answer
 */
function described(source, { fault, column }) {
  if (!column) return [fault];
  const letters = [...source, " "];
  const part = (/** @type {number} */ from, /** @type {number} */ to) => letters.slice(Math.max(0, from), to).join("");
  return [made("code", part(column - 24, column - 1), made("mark", part(column - 1, column)), part(column, column + 12)), fault];
}

/** @param {string} text */
function addRow(text) {
  const template = /** @type {HTMLTemplateElement} */ (document.getElementById("relation"));
  const node = /** @type {Element} */ (template.content.children[0].cloneNode(true));
  const [input, fault] = [/** @type {HTMLInputElement} */ (node.children[0]), node.children[1]];
  const color = COLORS[rows.length];
  /** @type {typeof rows[0]} */
  const row = { input, layers: null };
  // An input holds one line, so a file's own text is used until it is edited.
  let source = (input.value = text);
  input.style.borderLeftColor = color;
  rows.push(row);
  element("relations").append(node);
  const check = async () => {
    const checked = source;
    if (checked.trim() && row === rows.at(-1) && rows.length < COLORS.length) addRow("");
    const ask = () => post("check", { source: checked }).then((response) => response.json());
    const answer = checked.trim() ? await ask().catch((error) => ({ fault: String(error) })) : {};
    if (checked !== source) return;
    fault.replaceChildren(...(answer.fault ? described(checked, answer) : []));
    row.layers = checked.trim() && !answer.fault ? [color, null].map((color) => ({ source: checked, color })) : null;
    showLayers();
  };
  let timer = 0;
  input.oninput = () => {
    source = input.value;
    element("features").replaceChildren();
    clearTimeout(timer);
    timer = setTimeout(check, PAUSE);
  };
  return check;
}

/**
 * @param {string[]} centre decimals; any other text leaves that coordinate as it is
 * @param {string} [width]
 */
function goTo(centre, width) {
  plane.camera.centre = centre.map((text, axis) => parseDecimal(text) ?? plane.camera.centre[axis]);
  const length = parseDecimal(width ?? "") ?? 0n;
  if (length > 0n) plane.camera.fit(length, plane.size[0]);
  plane.canvas.focus();
  plane.repaint();
}

async function listFeatures() {
  const list = element("features");
  list.replaceChildren(made("p", "Working…"));
  const request = { sources: rows.map((row) => row.layers?.[0].source ?? null), window: plane.camera.window(plane.size) };
  try {
    /** @type {{groups: {title: string, places: {name: string, x: string, y: string}[]}[]}} */
    const { groups } = await (await post("features", request)).json();
    const nodes = groups.flatMap(({ title, places }) => [
      made("h2", title),
      ...places.map(({ name, x, y }) => Object.assign(made("button", name), { onclick: () => goTo([x, y]) })),
    ]);
    list.replaceChildren(...(nodes.length ? nodes : [made("p", "Only polynomial equations have these.")]));
  } catch (error) {
    list.replaceChildren(made("p", String(error)));
  }
}

/** @param {string[]} options what the viewer itself was told about reading */
function copyCommand(options) {
  const quoted = (/** @type {string} */ text) => `'${text.replaceAll("'", "'\\''")}'`;
  const sources = plane.layers.map((layer) => layer.source);
  // A proof is of one relation, so several become their union.
  const relations = element("proof").checked && sources.length > 1 ? [sources.map((source) => `(${/[=<>≤≥≠]/.test(source) ? source : `${source} = 0`})`).join(" or ")] : sources;
  const place = [`--window=${plane.camera.window(plane.size)}`, "--size", plane.size.join("x")];
  const words = ["zeroset plot", ...[...relations, ...options].map(quoted), ...place, ...(element("proof").checked ? [] : ["--figure"]), "-o plot.png"];
  Object.assign(element("command"), { value: words.join(" "), hidden: false }).select();
  // If the browser refuses, the text is there and selected.
  navigator.clipboard.writeText(words.join(" ")).catch(() => {});
}

/** @type {{sources: string[], arguments: string[]}} */
const start = await (await post("start", {})).json();
const home = () => goTo(["0", "0"], String((4.4 * plane.size[0]) / Math.min(...plane.size)));
const first = start.sources.length ? start.sources.slice(0, COLORS.length) : ["(x^2 + y^2)^2 = x^3 - 3x y^2"];
for (const check of first.map(addRow)) check();
element("proof").onchange = showLayers;
element("home").onclick = home;
element("find").onclick = listFeatures;
element("copy").onclick = () => copyCommand(start.arguments);
element("place").onsubmit = (event) => {
  event.preventDefault();
  // The fields show rounded coordinates, so one that was not edited must not move the camera.
  const edited = (/** @type {string} */ text, /** @type {number} */ axis) => (text === plane.camera.decimal(plane.camera.centre[axis]) ? "" : text);
  goTo([element("x").value, element("y").value].map(edited), element("width").value);
};
home();
