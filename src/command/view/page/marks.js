// Showing what was found: marks on the picture, the chosen arc, and the list of both beside it.

import { exponentOf, rounded } from "./decimal.js";
import { byId, made, setChildren, setText } from "./dom.js";

/** @import { Box, Camera } from "./camera.js" */
/** @import { Curve, Finding } from "./points.js" */

/** @typedef {{at: bigint[], box?: Box, names: Set<string>, rows: Set<number>}} Mark an undecided one has a `box` */

/** Decimal places below a pixel: that are shown, and to which two points must agree to share a mark. */
const SHOWN_PLACES = 3;
const MERGED_PLACES = 12;

/** In pixels. */
const LEAST_BOX = 11;
const ARC_REACH = 10;

const rowsText = (/** @type {number[]} */ rows) => `${rows.length > 1 ? "rows" : "row"} ${rows.sort((a, b) => a - b).join(", ")}`;
const numbersOf = (/** @type {Curve[]} */ curves) => curves.map(({ number }) => number);

export class Marks {
  /** @type {Finding[]} */
  #findings = [];
  /** @type {Map<string, {mark: Mark, dot: HTMLElement, entry: HTMLElement}>} */
  #marks = new Map();
  /** @type {Map<string, HTMLElement>} */
  #arcButtons = new Map();
  #chosenArc = "";

  /**
   * @param {Camera} camera
   * @param {() => void} onChange
   * @param {(point: bigint[]) => void} onPick
   */
  constructor(camera, onChange, onPick) {
    this.camera = camera;
    this.onChange = onChange;
    this.onPick = onPick;
  }

  /** @param {Finding[]} findings */
  show(findings) {
    if (findings !== this.#findings) {
      this.#findings = findings;
      this.#listMarks();
      this.#listArcs();
      const notes = findings.filter(({ note }) => note).map(({ curves, note }) => (curves.length ? `${rowsText(numbersOf(curves))}: ${note}` : note));
      byId("point-notes").replaceChildren(...[...new Set(notes)].map((note) => made("li", {}, note)));
    }
    for (const { mark, dot } of this.#marks.values()) this.#place(mark, dot);
    this.#highlight();
  }

  /**
   * The place of the nearest marked point within `reach` pixels.
   * @param {number[]} place
   * @param {number} reach
   */
  placeNear(place, reach) {
    const places = [...this.#marks.values()].map(({ mark }) => mark.at.map((value, axis) => this.camera.placeOf(value, axis)));
    const distance = (/** @type {number[]} */ other) => Math.hypot(other[0] - place[0], other[1] - place[1]);
    return places.filter((other) => distance(other) <= reach).sort((a, b) => distance(a) - distance(b))[0];
  }

  /** @param {number[]} place */
  chooseArcNear(place) {
    const distances = this.#arcs().map(({ key, path }) => ({ key, distance: distanceToPath(place, path()) }));
    const [nearest] = distances.sort((a, b) => a.distance - b.distance);
    this.#choose(nearest?.distance <= ARC_REACH ? nearest.key : "");
  }

  /** @param {string} key choosing an arc again lets it go */
  #choose(key) {
    this.#chosenArc = key === this.#chosenArc ? "" : key;
    this.onChange();
  }

  #merged() {
    /** @type {Map<string, Mark>} */
    const marks = new Map();
    for (const { curves, points, undecided } of this.#findings) {
      const doubts = undecided.map((box) => ({ name: "undecided: there may be crossings here", at: [(box[0] + box[1]) / 2n, (box[2] + box[3]) / 2n], box }));
      for (const { name, ...where } of [...points, ...doubts]) {
        const key = `${"box" in where} ${where.at.map((value) => rounded(value, exponentOf(this.camera.pixel) - MERGED_PLACES).toString(16))}`;
        const mark = marks.get(key) ?? { ...where, names: new Set(), rows: new Set() };
        mark.names.add(name);
        for (const number of numbersOf(curves)) mark.rows.add(number);
        marks.set(key, mark);
      }
    }
    return marks;
  }

  #listMarks() {
    const before = this.#marks;
    this.#marks = new Map();
    for (const [key, mark] of this.#merged()) {
      const { dot, entry } = before.get(key) ?? { dot: made("button", {}), entry: made("button", {}) };
      const [place, what] = [this.camera.describe(mark.at, SHOWN_PLACES), `${[...mark.names].join(", ")} · ${rowsText([...mark.rows])}`];
      const words = () => [made("b", {}, place), " ", made("span", {}, what)];
      const isMinor = [...mark.names].every((name) => name.startsWith("on the") || name === "vertical tangent");
      dot.className = entry.className = mark.box ? "undecided" : isMinor ? "minor" : "major";
      dot.ariaLabel = `${place} ${what}`;
      dot.replaceChildren(made("span", { className: "tip" }, ...words()));
      // A click shows the coordinates, and Enter goes there.
      dot.onclick = (event) => (event.detail === 0 ? this.onPick(mark.at) : dot.focus());
      entry.replaceChildren(...words());
      entry.onclick = () => this.onPick(mark.at);
      entry.onfocus = entry.onpointerenter = () => dot.toggleAttribute("data-lit", true);
      entry.onblur = entry.onpointerleave = () => dot.toggleAttribute("data-lit", false);
      this.#marks.set(key, { mark, dot, entry });
    }
    setChildren(byId("marks"), [...this.#marks.values()].map(({ dot }) => dot));
    setChildren(byId("point-list"), [...this.#marks.values()].map(({ entry }) => entry));
    setText(byId("point-count"), this.#marks.size > 0 ? String(this.#marks.size) : "");
  }

  /**
   * @param {Mark} mark
   * @param {HTMLElement} dot
   */
  #place({ at, box }, dot) {
    const [width, height] = this.camera.size;
    const sides = (box ?? [at[0], at[0], at[1], at[1]]).map((side, k) => this.camera.placeOf(side, k >> 1));
    dot.hidden = sides[1] < 0 || sides[0] > width || sides[2] < 0 || sides[3] > height;
    const [left, right, bottom, top] = sides.map((side, k) => Math.max(0, Math.min(side, this.camera.size[k >> 1])));
    const [x, y] = [(left + right) / 2, (top + bottom) / 2];
    Object.assign(dot.style, { left: `${x}px`, top: `${y}px` });
    if (box) Object.assign(dot.style, { width: `${Math.max(right - left, LEAST_BOX)}px`, height: `${Math.max(bottom - top, LEAST_BOX)}px` });
    // The tip opens towards the middle, where it has room.
    dot.toggleAttribute("data-right", x > width / 2);
    dot.toggleAttribute("data-high", y < 90);
  }

  /** Each piece of an arc, whose `path` gives its places in the present view. */
  #arcs() {
    return this.#findings.flatMap(({ key, curves: [curve], arcs, view }) =>
      arcs.map(({ arc, path }) => {
        const placed = () => {
          const [left, right, bottom, top] = view.box.map((side, k) => this.camera.placeOf(side, k >> 1));
          return path.map(([x, y]) => [left + (x * (right - left)) / view.size[0], top + (y * (bottom - top)) / view.size[1]]);
        };
        return { key: `${key} ${arc}`, arc, curve, path: placed };
      }),
    );
  }

  #listArcs() {
    const before = this.#arcButtons;
    this.#arcButtons = new Map();
    for (const { key, arc, curve } of this.#arcs()) {
      const button = before.get(key) ?? made("button", { onclick: () => this.#choose(key), ariaLabel: `arc ${arc} of row ${curve.number}` }, `arc ${arc}`);
      button.style.setProperty("--color", curve.color);
      this.#arcButtons.set(key, button);
    }
    setChildren(byId("arc-list"), [...this.#arcButtons.values()]);
  }

  #highlight() {
    for (const [key, button] of this.#arcButtons) button.ariaPressed = String(key === this.#chosenArc);
    const pieces = this.#arcs().filter(({ key }) => key === this.#chosenArc);
    byId("arc").setAttribute("d", pieces.map(({ path }) => `M${path().join("L")}`).join(""));
    byId("arc").setAttribute("stroke", pieces[0]?.curve.color ?? "none");
  }
}

/**
 * @param {number[]} place
 * @param {number[][]} path
 */
function distanceToPath([x, y], path) {
  let least = Infinity;
  for (let k = 1; k < path.length; k++) {
    const [u, v, across, down] = [x - path[k - 1][0], y - path[k - 1][1], path[k][0] - path[k - 1][0], path[k][1] - path[k - 1][1]];
    const along = Math.max(0, Math.min(1, (u * across + v * down) / (across ** 2 + down ** 2 || 1)));
    least = Math.min(least, Math.hypot(u - along * across, v - along * down));
  }
  return least;
}
