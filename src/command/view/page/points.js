// Fetching what is marked: each curve's shape and its crossings with the axes, and each pair's intersections.

import { windowText } from "./camera.js";
import { parse } from "./decimal.js";
import { Client, asJson, isTimeout, messageOf } from "./requests.js";

/** @import { Box, Camera } from "./camera.js" */
/** @import { Formula } from "./layer.js" */

/** @typedef {{formula: Formula, number: number, color: string}} Curve */

/**
 * What one request found.
 * @typedef {object} Finding
 * @property {string} key
 * @property {Curve[]} curves
 * @property {{name: string, at: bigint[]}[]} points
 * @property {Box[]} undecided
 * @property {{arc: number, path: number[][]}[]} arcs in pixels of the `view`
 * @property {{box: Box, size: number[]}} view
 * @property {string} note why something may be missing
 */

/** @typedef {{route: string, fields: object, curves: Curve[], window: string, request: AbortController | null, finding?: Finding}} Search */

const MOST_CURVES = 8;
const TIMES = [300, 1000, 6000];
const MOST_SIDE = 4096;

export class Points {
  /** @type {Map<string, Search>} */
  #searches = new Map();
  #client = new Client();
  /** @type {Finding[]} a new list after each change */
  findings = [];
  #hasTooMany = false;

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  /** @param {Curve[]} all */
  show(all) {
    const curves = all.slice(0, MOST_CURVES);
    const crossings = (/** @type {Curve[]} */ ...curves) => ({ route: "crossings", fields: { curves: curves.map(({ formula }) => formula) }, curves });
    const wanted = [
      ...curves.flatMap((curve, k) => curves.slice(k + 1).map((other) => crossings(curve, other))),
      ...curves.flatMap((curve) => [{ route: "shape", fields: curve.formula, curves: [curve] }, crossings(curve)]),
    ];
    const before = this.#searches;
    this.#searches = new Map();
    for (const search of wanted) {
      const key = JSON.stringify([search.route, search.curves]);
      this.#searches.set(key, before.get(key) ?? { ...search, window: "", request: null });
    }
    for (const [key, { request }] of before) if (!this.#searches.has(key)) request?.abort();
    this.#hasTooMany = all.length > MOST_CURVES;
    this.#collect();
  }

  /**
   * Tells whether anything is still to come. What was found in the last view stays meanwhile.
   * @param {Camera} camera
   * @param {boolean} isAtRest
   */
  update(camera, isAtRest) {
    const window = windowText(camera.box);
    for (const [key, search] of this.#searches) {
      if (search.window === window) continue;
      search.request?.abort();
      Object.assign(search, { request: null, window: "" });
      if (isAtRest) this.#find(key, search, { box: camera.box, size: camera.size.map((side) => Math.min(side, MOST_SIDE)) });
    }
    return [...this.#searches.values()].some((search) => search.request || !search.window);
  }

  #collect() {
    this.findings = [...this.#searches.values()].flatMap(({ finding }) => finding ?? []);
    if (this.#hasTooMany && this.findings.length > 0) {
      const note = `only the first ${MOST_CURVES} curves are searched`;
      this.findings.push({ ...this.findings[0], key: "", curves: [], points: [], undecided: [], arcs: [], note });
    }
  }

  /**
   * @param {string} key
   * @param {Search} search
   * @param {Finding["view"]} view
   */
  async #find(key, search, view) {
    const { signal } = (search.request = new AbortController());
    const window = (search.window = windowText(view.box));
    /** @type {Finding} */
    const finding = { key, curves: search.curves, points: [], undecided: [], arcs: [], view, note: "" };
    for (const milliseconds of TIMES) {
      try {
        const request = { ...search.fields, window, size: view.size, milliseconds };
        Object.assign(finding, read(await this.#client.ask(search.route, request, signal, asJson), search.curves.length));
        break;
      } catch (error) {
        if (signal.aborted) return;
        finding.note = isTimeout(error) ? "the search ran out of time" : messageOf(error);
        if (!isTimeout(error)) break;
      }
    }
    Object.assign(search, { finding, request: null });
    this.#collect();
    this.onChange();
  }
}

/**
 * @param {{points?: {name: string, at: string[]}[], undecided?: string[][], arcs?: Finding["arcs"], is_cut?: boolean, is_unsupported?: boolean}} answer
 * @param {number} curveCount
 */
function read({ points = [], undecided = [], arcs = [], is_cut, is_unsupported }, curveCount) {
  // Only a number that is far below the finest zoom has too long an exponent to parse.
  const exact = (/** @type {string[]} */ texts) => texts.map((text) => parse(text) ?? 0n);
  const unsupported = is_unsupported && curveCount === 1 ? "regions, and polar or parametric curves, are not searched" : "";
  const note = is_cut ? "there are too many to show all; zoom in" : unsupported;
  return { points: points.map(({ name, at }) => ({ name, at: exact(at) })), undecided: undecided.map(exact), arcs, note };
}
