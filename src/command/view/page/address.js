// The page's state as the fragment of its address, such as `#row=y=a*x&color=2&row=a=1&x=0&y=0&span=5`.
// A `color`, `hidden` or `range` belongs to the row before it.

import { HOME_SPAN, isCoordinate, isSpan, windowText } from "./camera.js";
import { format, parse } from "./decimal.js";
import { MOST_ROWS } from "./sheet.js";
import { isRange } from "./slider.js";
import { HOME_POSE, MOST_LATITUDE } from "./space.js";
import { COLOR_NAMES } from "./theme.js";

/** @import { RowState } from "./row.js" */
/** @import { Pose } from "./space.js" */

/** @typedef {{rows: RowState[], centre: bigint[], span: bigint, pose: Pose, isProof: boolean, hasMarks: boolean}} State */

const LONGEST = 1 << 21;

/**
 * @param {string[]} texts
 * @returns {State}
 */
export function stateOf(texts) {
  const rows = texts.map((text, k) => ({ text, color: k % COLOR_NAMES.length }));
  return { rows, centre: [0n, 0n], span: HOME_SPAN, pose: HOME_POSE, isProof: false, hasMarks: true };
}

/**
 * Leaves legible what may stand in a fragment, and escapes what tends to end a link in a message.
 * @param {string} text
 */
function escaped(text) {
  const whole = new TextDecoder().decode(new TextEncoder().encode(text));
  const escape = (/** @type {string} */ letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`;
  return encodeURIComponent(whole).replace(/%(3D|2B|2F|2C)/g, decodeURIComponent).replace(/[()*'!]/g, escape);
}

/** @param {State} state */
export function encode({ rows, centre, span, pose, isProof, hasMarks }) {
  const fields = rows.flatMap(({ text, color, isHidden, range }, k) => [
    `row=${escaped(text)}`,
    color !== k % COLOR_NAMES.length && `color=${COLOR_NAMES[color]}`,
    isHidden && "hidden=1",
    range && `range=${windowText(range)}`,
  ]);
  fields.push(
    isProof && "proof=1",
    !hasMarks && "marks=0",
    String(pose.turn) !== String(HOME_POSE.turn) && `turn=${pose.turn}`,
    windowText(pose.box) !== windowText(HOME_POSE.box) && `box=${windowText(pose.box)}`,
    pose.clip !== HOME_POSE.clip && `clip=${pose.clip}`,
    `x=${format(centre[0])}&y=${format(centre[1])}&span=${format(span)}`,
  );
  return `#${fields.filter(Boolean).join("&")}`;
}

/**
 * The sides of a box with these many `dimensions`; null if it is empty, or beyond any camera.
 * @param {string} text
 * @param {number} dimensions
 */
export function parseBox(text, dimensions) {
  const box = numbers(text, 2 * dimensions);
  return box?.every((side, k) => isCoordinate(side) && (k % 2 === 0 || isSpan(side - box[k - 1]))) ? box : null;
}

/**
 * @param {string} text
 * @param {number} count
 */
function numbers(text, count) {
  const parts = text.split(",", count + 1);
  const values = parts.flatMap((part) => parse(part) ?? []);
  return parts.length === count && values.length === count ? values : null;
}

/**
 * Throws an error that says what is wrong, since a guess could draw something that was never sent.
 * @param {string} fragment with its `#`
 */
export function decode(fragment) {
  if (fragment.length > LONGEST) throw new Error("it is too long");
  const state = stateOf([]);
  for (const field of fragment.slice(1).split("&").filter(Boolean)) {
    const [key] = field.split("=", 1);
    let value;
    try {
      value = decodeURIComponent(field.slice(key.length + 1));
    } catch {
      throw new Error("it has a broken % escape, so it may have been cut short");
    }
    if (key === "row" && state.rows.length === MOST_ROWS) throw new Error(`it has over ${MOST_ROWS} rows`);
    if (!take(state, key, value)) throw new Error(`“${field.slice(0, 40)}${field.length > 40 ? "…" : ""}” is not understood`);
  }
  return state;
}

/**
 * Tells whether the field is good. If it is not, the state is of no further use.
 * @param {State} state
 * @param {string} key
 * @param {string} value
 */
function take(state, key, value) {
  const row = state.rows.at(-1);
  const [number, isFlag] = [parse(value), value === "0" || value === "1"];
  if (key === "row") state.rows.push({ text: value, color: state.rows.length % COLOR_NAMES.length });
  else if (key === "color" && row && COLOR_NAMES.includes(value)) row.color = COLOR_NAMES.indexOf(value);
  else if (key === "hidden" && row && isFlag) row.isHidden = value === "1";
  else if (key === "range" && row) return (row.range = numbers(value, 2)) !== null && isRange(row.range);
  else if ((key === "x" || key === "y") && number !== null && isCoordinate(number)) state.centre["xy".indexOf(key)] = number;
  else if (key === "span" && number !== null && isSpan(number)) state.span = number;
  else if (key === "proof" && isFlag) state.isProof = value === "1";
  else if (key === "marks" && isFlag) state.hasMarks = value === "1";
  else if (key === "clip" && (value === "box" || value === "sphere")) state.pose = { ...state.pose, clip: value };
  else if (key === "box") {
    const box = parseBox(value, 3);
    if (!box) return false;
    state.pose = { ...state.pose, box };
  } else if (key === "turn" && numbers(value, 2)) {
    const turn = value.split(",").map(Number);
    state.pose = { ...state.pose, turn };
    return Math.abs(turn[0]) <= 360 && Math.abs(turn[1]) <= MOST_LATITUDE;
  } else return false;
  return true;
}
