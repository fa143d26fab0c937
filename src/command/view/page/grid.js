// The grid, the axes and their numbers.

import { exponentOf, floorDivide, power, pretty, rounded } from "./decimal.js";

/** @import { Camera } from "./camera.js" */
/** @import { Theme } from "./theme.js" */

/** In pixels, between numbered lines. */
const LEAST_GAP = 72n;

/** If a number has more characters, all of its axis are written as offsets from one base. */
const LONGEST_NUMBER = 9;

/**
 * The lines across one axis. A numbered line is at exactly `base` plus its `label`.
 * @param {Camera} camera
 * @param {number} axis
 */
export function ticks(camera, axis) {
  const least = camera.pixel * LEAST_GAP;
  const exponent = exponentOf(least);
  const multiple = [1n, 2n, 5n].find((multiple) => multiple * power(exponent) >= least) ?? 10n;
  const parts = multiple === 2n ? 4n : 5n;
  const step = (multiple * power(exponent)) / parts;
  const [first, last] = camera.box.slice(2 * axis).map((side) => floorDivide(side, step));
  const indices = Array.from({ length: Number(last - first) + 1 }, (_, k) => first + BigInt(k));
  const isLong = (/** @type {bigint} */ index) => index % parts === 0n && pretty(index * step).length > LONGEST_NUMBER;
  const base = indices.some(isLong) ? rounded(camera.centre[axis], exponent + 2) : 0n;
  const lines = indices.map((index) => {
    const offset = index * step - base;
    const label = index % parts === 0n ? (base !== 0n && offset >= 0n ? "+" : "") + pretty(offset) : null;
    return { place: camera.placeOf(index * step, axis), label, isAxis: index === 0n };
  });
  return { base, lines };
}

/**
 * Returns the base of each axis.
 * @param {CanvasRenderingContext2D} context in device pixels
 * @param {Camera} camera
 * @param {number} ratio device pixels to a pixel
 * @param {Theme} theme
 */
export function paintGrid(context, camera, ratio, theme) {
  const both = [0, 1].map((axis) => ticks(camera, axis));
  const { width, height } = context.canvas;
  const thickness = Math.max(1, Math.floor(ratio));
  [theme.faintLine, theme.line, theme.axis].forEach((color, strength) => {
    context.fillStyle = color;
    both.forEach(({ lines }, axis) => {
      for (const { place, label, isAxis } of lines) {
        if (strength !== (isAxis ? 2 : label ? 1 : 0)) continue;
        const start = Math.round(place * ratio - thickness / 2);
        if (axis === 0) context.fillRect(start, 0, thickness, height);
        else context.fillRect(0, start, width, thickness);
      }
    });
  });
  context.save();
  context.scale(ratio, ratio);
  Object.assign(context, { font: "12px system-ui, sans-serif", textBaseline: "middle", lineJoin: "round", lineWidth: 4 });
  Object.assign(context, { fillStyle: theme.number, strokeStyle: theme.paper });
  both.forEach(({ lines }, axis) => paintNumbers(context, camera, axis, lines));
  context.restore();
  return both.map(({ base }) => base);
}

/**
 * Beside the axis, or along the edge that is nearest to it.
 * @param {CanvasRenderingContext2D} context
 * @param {Camera} camera
 * @param {number} axis
 * @param {ReturnType<typeof ticks>["lines"]} lines
 */
function paintNumbers(context, camera, axis, lines) {
  const [width, height] = camera.size;
  const across = camera.placeOf(0n, 1 - axis);
  const isOriginInView = 0 <= across && across <= camera.size[1 - axis];
  for (const { place, label, isAxis } of lines) {
    if (!label || (isAxis && isOriginInView && axis === 1)) continue;
    const length = context.measureText(label).width;
    const centred = isAxis && isOriginInView ? place - length - 6 : place - length / 2;
    const x = axis === 0 ? centred : Math.max(6, Math.min(across, width) - length - 6);
    const y = axis === 0 ? Math.max(12, Math.min(across + 13, height - 11)) : place;
    // A number that is cut would read as another, and in a corner those of the two axes would collide.
    const margin = axis === 1 && !isOriginInView ? 26 : 8;
    if (x < 2 || x + length > width - 2 || y < margin || y > height - margin) continue;
    context.strokeText(label, x, y);
    context.fillText(label, x, y);
  }
}
