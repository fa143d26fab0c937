// The pictures that one row has of parts of the plane, and the painting of the best at each place.

import { quotient } from "./decimal.js";
import { cleared } from "./dom.js";

/** @import { Box, Camera } from "./camera.js" */

/**
 * @typedef {object} Patch
 * @property {ImageBitmap} image it has a border, so that its lines meet those of the next
 * @property {Box} box the part of the plane inside the border
 * @property {bigint} pixel the length of one of its pixels
 * @property {boolean} isStopped the server ran out of time, and left red what it had not reached
 * @property {number} undecided the share of its pixels that are red
 * @property {boolean} isFinal no better one will be asked for
 */

/** In its own pixels: room for the ring around a missing point, at the widest line. */
export const BORDER = 12;

/** Doublings or halvings beyond which a patch shows nothing useful. */
const MOST_BLUR = 6;

/** What is kept, in areas of the view. */
const KEPT_VIEWS = 6;

const UNFINISHED_OPACITY = 0.35;

const scratch = document.createElement("canvas");

export class Patches {
  /** @type {Map<string, Patch>} the least recently used first */
  #kept = new Map();

  get hasRed() {
    return [...this.#kept.values()].some((patch) => patch.undecided > 0);
  }

  /** @param {string} key */
  use(key) {
    const patch = this.#kept.get(key);
    if (patch && this.#kept.delete(key)) this.#kept.set(key, patch);
    return patch;
  }

  /**
   * @param {string} key
   * @param {Patch} patch
   */
  add(key, patch) {
    this.#remove(key);
    this.#kept.set(key, patch);
  }

  clear() {
    for (const key of this.#kept.keys()) this.#remove(key);
  }

  /** @param {string} key */
  #remove(key) {
    this.#kept.get(key)?.image.close();
    this.#kept.delete(key);
  }

  /**
   * @param {number} viewArea in device pixels
   * @param {Set<string>} wanted
   */
  trim(viewArea, wanted) {
    let room = KEPT_VIEWS * Math.max(viewArea, 1 << 20);
    for (const [key, { image }] of [...this.#kept].reverse()) {
      room -= image.width * image.height;
      if (room < 0 && !wanted.has(key)) this.#remove(key);
    }
  }

  /**
   * From the worst to the best, each in place of what is under it.
   * @param {CanvasRenderingContext2D} target in device pixels
   * @param {Camera} camera
   * @param {number} ratio device pixels to a pixel
   */
  paint(target, camera, ratio) {
    const { width, height } = target.canvas;
    const placed = [...this.#kept.values()].flatMap((patch) => {
      // The nudge sends all ties the same way, so that tiles keep their size.
      const [left, right, bottom, top] = patch.box.map((side, k) => Math.round(camera.placeOf(side, k >> 1) * ratio + 0.003));
      const blur = Math.abs(Math.log2(quotient(patch.pixel, camera.pixel) * ratio));
      const flaw = blur + (patch.isStopped ? 0.5 + 8 * patch.undecided : 0) + (patch.isFinal ? 0 : 0.1);
      const isSeen = right > 0 && left < width && bottom > 0 && top < height && blur < MOST_BLUR;
      return isSeen ? [{ patch, flaw, left, top, across: right - left, down: bottom - top }] : [];
    });
    if (placed.length === 0) return;
    const context = cleared(scratch, [width, height]);
    for (const { patch, left, top, across, down } of placed.sort((a, b) => b.flaw - a.flaw)) {
      const { image } = patch;
      context.clearRect(left, top, across, down);
      context.globalAlpha = patch.isStopped ? UNFINISHED_OPACITY : 1;
      context.drawImage(image, BORDER, BORDER, image.width - 2 * BORDER, image.height - 2 * BORDER, left, top, across, down);
    }
    target.drawImage(scratch, 0, 0);
  }
}
