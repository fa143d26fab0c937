// Taking the picture elsewhere: as a file, or as the command that draws it.

import { windowText } from "./camera.js";
import { made, notify } from "./dom.js";
import { isTimeout, messageOf, post } from "./requests.js";

/** @import { Camera } from "./camera.js" */
/** @import { Formula } from "./layer.js" */
/** @import { Space } from "./space.js" */

/** @typedef {(Formula & {color: string})[]} Layers */

const MOST_FIGURE_SIDE = 4096;
const PICTURE_SIDE = 1400;
const POLAR_NAMES = ["r", "theta", "θ"];

/** Voxels along each axis. If a mesh takes too long, the next is tried. */
const MESH_SIDES = [96, 40];

/**
 * @param {string} route
 * @param {object[]} requests each is tried if the one before runs out of time
 * @param {string} format
 */
async function download(route, [request, ...simpler], format) {
  notify(`Making the ${format.toUpperCase()} file…`);
  try {
    const { body, facts } = await post(route, { ...request, format });
    const href = URL.createObjectURL(body);
    made("a", { href, download: `zeroset.${format}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
    if (facts.stopped) notify("The time ran out, so what was not reached is red in the file.");
    else notify(facts.omitted_voxels ? "The mesh lacks parts that are too thin for it, or have no change of sign." : "");
  } catch (error) {
    if (isTimeout(error) && simpler.length > 0) await download(route, simpler, format);
    else notify(`The file could not be made: ${messageOf(error)}.`);
  }
}

/**
 * @param {Layers} layers
 * @param {Camera} camera
 * @param {string} format
 */
export function downloadFigure(layers, camera, format) {
  const scale = Math.min(format === "png" ? 2 : 1, MOST_FIGURE_SIDE / Math.max(...camera.size));
  const size = camera.size.map((side) => Math.max(1, Math.floor(side * scale)));
  return download("figure", [{ layers, window: windowText(camera.box), size, line_width: 2 * scale }], format);
}

/**
 * @param {Space["scene"]} scene
 * @param {string} format
 */
export function downloadSurface(scene, format) {
  if (format !== "png") return download("mesh", MESH_SIDES.map((side) => ({ ...scene, size: [side, side, side] })), format);
  return download("picture", [PICTURE_SIDE, PICTURE_SIDE / 4].map((side) => ({ ...scene, size: [side, side] })), format);
}

/**
 * @param {string} name
 * @param {Layers} layers
 * @param {string[]} options
 */
function command(name, layers, options) {
  const quoted = (/** @type {string} */ word) => (/^[\w.,=/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  // `--set` holds for every source, but `r` may be a slider in one and a polar coordinate in another.
  const isShared = (/** @type {string[]} */ [name]) => !POLAR_NAMES.includes(name) || layers.every(({ set }) => set.some(([other]) => other === name));
  const values = new Set(layers.flatMap(({ set }) => set.filter(isShared).map(([name, value]) => `--set=${name}=${value}`)));
  const texts = layers.map(({ source, set }) => [...set.filter((pair) => !isShared(pair)).map((pair) => pair.join(" := ")), source].join("; "));
  // After a space, no text is taken for an option or for a file's name.
  const sources = texts.map((text) => (/^[-@]/.test(text) ? ` ${text}` : text));
  return ["zeroset", name, ...sources, ...options, ...values].map(quoted).join(" ");
}

/**
 * @param {Layers} layers
 * @param {Camera} camera
 * @param {boolean} isProof
 * @param {string[]} options what the viewer itself was told about reading
 */
export function plotCommand(layers, camera, isProof, options) {
  const shared = [...options, `--window=${windowText(camera.box)}`, `--size=${camera.size.join("x")}`];
  if (!isProof) return command("plot", layers, [...shared, `--color=${layers.map(({ color }) => color)}`, "--grid", "-o", "plot.png"]);
  // A proof is of one relation.
  return layers.map((layer, k) => command("plot", [layer], [...shared, "-o", `proof-${k + 1}.png`])).join("\n");
}

/**
 * @param {Space["scene"]} scene
 * @param {string[]} options
 */
export function surfaceCommand({ layers, window, clip, direction }, options) {
  const view = `--view=${direction.map((part) => part.toFixed(4))}`;
  return command("surface", layers, [...options, `--window=${window}`, view, `--clip=${clip}`, `--color=${layers.map(({ color }) => color)}`, "-o", "surface.png"]);
}
