// Where the viewer looks in the plane. The centre and the span are exact decimals, and a pixel is a CSS pixel.

import { exponentOf, format, magnitude, power, pretty, quotient, rounded, scaled, significant } from "./decimal.js";

/** @typedef {bigint[]} Box X0, X1, Y0, Y1, and in space Z0, Z1 */

const LEAST_SPAN = power(-600);
const MOST_SPAN = power(90);
const FARTHEST = power(100);

export const HOME_SPAN = 5n * power(0);

/** Further than this many pixels, a place is just far away. */
const FAR = 1e7;

/** @param {bigint} span */
export const isSpan = (span) => LEAST_SPAN <= span && span <= MOST_SPAN;

/** @param {bigint} coordinate */
export const isCoordinate = (coordinate) => magnitude(coordinate) <= FARTHEST;

/** @param {bigint} span */
export const boundedSpan = (span) => (span < LEAST_SPAN ? LEAST_SPAN : span > MOST_SPAN ? MOST_SPAN : span);

/** @param {Box} box */
export const windowText = (box) => box.map(format).join(",");

/**
 * @param {Box} outer
 * @param {Box} inner
 */
export const covers = (outer, inner) => outer.every((side, k) => (k % 2 ? side >= inner[k] : side <= inner[k]));

export class Camera {
  centre = [0n, 0n];
  /** The length of the picture's shorter side. */
  span = HOME_SPAN;
  size = [1, 1];
  /** The length of one pixel. */
  pixel = HOME_SPAN;

  /**
   * @param {bigint[]} centre
   * @param {bigint} span
   */
  moveTo(centre, span) {
    this.centre = centre.map((value) => (isCoordinate(value) ? value : value < 0n ? -FARTHEST : FARTHEST));
    this.span = boundedSpan(span);
    this.pixel = significant(this.span / BigInt(Math.min(...this.size)), 6);
  }

  /** @param {number[]} size whole pixels */
  resize(size) {
    this.size = size;
    this.moveTo(this.centre, this.span);
  }

  /**
   * Shows all of a box, with one scale on both axes.
   * @param {Box} box
   */
  fit([left, right, bottom, top]) {
    const [across, up] = [right - left, top - bottom].map((side, axis) => (side * BigInt(Math.min(...this.size))) / BigInt(this.size[axis]));
    const span = significant(across > up ? across : up, 5);
    this.moveTo([left + right, bottom + top].map((sum) => rounded(sum / 2n, exponentOf(span) - 6)), span);
  }

  /**
   * The point at a place, which is in pixels from the top left corner.
   * @param {number[]} place
   */
  pointAt([x, y]) {
    const offset = [x - this.size[0] / 2, this.size[1] / 2 - y];
    return this.centre.map((value, axis) => value + scaled(this.pixel, offset[axis]));
  }

  /**
   * One coordinate of the inverse of `pointAt`.
   * @param {bigint} coordinate
   * @param {number} axis
   */
  placeOf(coordinate, axis) {
    const offset = Math.max(-FAR, Math.min(FAR, quotient(coordinate - this.centre[axis], this.pixel)));
    return this.size[axis] / 2 + (axis === 0 ? offset : -offset);
  }

  /** @returns {Box} */
  get box() {
    const [[left, top], [right, bottom]] = [this.pointAt([0, 0]), this.pointAt(this.size)];
    return [left, right, bottom, top];
  }

  /** @param {number[]} shift how far the picture moves, rightwards and downwards */
  drag(shift) {
    this.#centreNear(this.pointAt(this.size.map((side, axis) => side / 2 - shift[axis])));
  }

  /**
   * @param {number} factor above 1 to come closer
   * @param {number[]} anchor the place that stays still
   */
  zoom(factor, anchor) {
    const held = this.pointAt(anchor);
    this.moveTo(this.centre, significant(scaled(this.span, 1 / factor), 4));
    const slipped = this.pointAt(anchor);
    // A zoom about the centre keeps all its digits.
    if (slipped.every((value, axis) => value === held[axis])) return;
    this.#centreNear(this.centre.map((value, axis) => value + held[axis] - slipped[axis]));
  }

  /**
   * Digits that are far below a pixel would only lengthen the address.
   * @param {bigint[]} point
   */
  #centreNear(point) {
    this.moveTo(point.map((value) => rounded(value, exponentOf(this.pixel) - 2)), this.span);
  }

  /**
   * A point as text, to the decimal place of a pixel and some `further` ones.
   * @param {bigint[]} point
   * @param {number} further
   */
  describe(point, further) {
    return `(${point.map((value) => pretty(rounded(value, exponentOf(this.pixel) - further))).join(", ")})`;
  }
}
