// Fetching one row's pictures: at once a coarse sketch of the whole view, and when the view rests, sharp tiles.

import { covers, windowText } from "./camera.js";
import { floorDivide, quotient, scaled, significant } from "./decimal.js";
import { BORDER, Patches } from "./patches.js";
import { figureImage, proofImage } from "./pixels.js";
import { Client, LONGEST, isTimeout, messageOf } from "./requests.js";

/** @import { Box, Camera } from "./camera.js" */
/** @import { Patch } from "./patches.js" */

/**
 * With no `color` it is in proof colours.
 * @typedef {{source: string, set: string[][]}} Formula
 * @typedef {{formula: Formula, color: string | null, isDark: boolean}} Look
 * @typedef {{box: Box, pixel: bigint, lineWidth: number}} Frame
 */

const LINE_WIDTH = 2.5;
const TILE_SIDE = 256;

/** A tile that runs out of time is asked for again with the next limit. */
const TILE_TIMES = [300, 2000, LONGEST];

/** Each sketch's pixel, in pixels of the page, and its time. */
const SKETCHES = [[1, 250], [2, 250], [4, 300], [8, 900]];
const MOST_SKETCH_SIDE = 2000;

/** A sketch is this much wider than the view, and serves until the zoom has changed by this factor. */
const SKETCH_MARGIN = 1.15;
const SKETCH_ZOOM = 1.4;

/** After a sketch that took fewer milliseconds, the next is finer. */
const INSTANT = 40;

export class Layer {
  patches = new Patches();
  /** Why the server refused to draw this view. */
  fault = "";
  /** Whether a tile in view was still unfinished at the last limit. */
  isTimedOut = false;
  /** @type {Look | null} */
  #look = null;
  #client = new Client();
  /** @type {Map<string, AbortController>} */
  #loading = new Map();
  /** @type {{request: AbortController, isWanted: boolean, isFirstTry: boolean} | null} */
  #sketching = null;
  /** @type {{look: Look, box: Box, pixel: bigint} | null} the latest that was asked for */
  #sketch = null;
  #coarseness = 1;
  /** @type {Look | null} of the patches, which stay until there is a sketch to replace them */
  #shown = null;
  #window = "";

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  /** @param {Look | null} look */
  show(look) {
    if (JSON.stringify(look) === JSON.stringify(this.#look)) return;
    [this.#look, this.fault, this.isTimedOut] = [look, "", false];
    this.#keepLoading(new Set());
    if (look) return;
    this.#sketching?.request.abort();
    this.patches.clear();
  }

  /**
   * Asks for what the view lacks, and tells whether anything is still to come.
   * @param {Camera} camera
   * @param {number} ratio device pixels to a pixel
   * @param {boolean} isAtRest
   */
  update(camera, ratio, isAtRest) {
    const [look, window] = [this.#look, windowText(camera.box)];
    if (window !== this.#window) [this.#window, this.fault] = [window, ""];
    if (!look || this.fault) return false;
    const tiles = visibleTiles(camera, ratio);
    const wanted = new Set(tiles.keys());
    const present = [...wanted].map((key) => (this.#shown === look ? this.patches.use(key) : undefined));
    this.isTimedOut = present.some((patch) => patch?.isFinal && patch.isStopped);
    this.#keepLoading(wanted);
    this.patches.trim(camera.size[0] * camera.size[1] * ratio ** 2, wanted);
    if (present.some((patch) => !patch) && !this.#isSketched(camera)) {
      if (!this.#sketching) this.#loadSketch(look, camera);
      // A first try is left to end, or nothing would show while a slider moves.
      else if (this.#sketching.isFirstTry) this.#sketching.isWanted = false;
      else this.#sketching.request.abort();
    }
    if (isAtRest && this.#shown === look) {
      [...tiles].forEach(([key, frame], k) => {
        if (!present[k]?.isFinal && !this.#loading.has(key)) this.#loadTile(look, key, frame);
      });
    }
    return present.some((patch) => !patch?.isFinal);
  }

  /** @param {Set<string>} wanted */
  #keepLoading(wanted) {
    for (const [key, request] of this.#loading) if (!wanted.has(key) && this.#loading.delete(key)) request.abort();
  }

  /** @param {Camera} camera */
  #isSketched(camera) {
    if (this.#sketch?.look !== this.#look) return false;
    return covers(this.#sketch.box, camera.box) && quotient(this.#sketch.pixel, camera.pixel) < SKETCH_ZOOM;
  }

  /**
   * @param {Look} look
   * @param {Camera} camera
   */
  async #loadSketch(look, { centre, pixel, size, box }) {
    const job = { request: new AbortController(), isWanted: true, isFirstTry: true };
    this.#sketching = job;
    const sketch = (this.#sketch = { look, box, pixel });
    try {
      let patch = null;
      while (!patch && job.isWanted) {
        const [coarseness, milliseconds] = SKETCHES[this.#coarseness];
        const shrink = Math.max(coarseness, (Math.max(...size) * SKETCH_MARGIN) / MOST_SKETCH_SIDE);
        const step = significant(scaled(pixel, shrink), 6);
        const halves = size.map((side) => BigInt(Math.ceil((side * SKETCH_MARGIN) / shrink / 2)) * step);
        sketch.box = centre.flatMap((middle, axis) => [middle - halves[axis], middle + halves[axis]]);
        const [started, isLast] = [performance.now(), this.#coarseness === SKETCHES.length - 1];
        const frame = { box: sketch.box, pixel: step, lineWidth: Math.max(0.8, LINE_WIDTH / shrink) };
        patch = await this.#fetch(look, frame, milliseconds, job.request.signal);
        if (isLast && !patch) break;
        if (!isLast && (!patch || patch.isStopped)) {
          patch?.image.close();
          [patch, job.isFirstTry] = [null, false];
          this.#coarseness = Math.min(this.#coarseness + 2, SKETCHES.length - 1);
        } else if (performance.now() - started < INSTANT * coarseness) {
          this.#coarseness = Math.max(this.#coarseness - 1, 0);
        }
      }
      if (patch || job.isWanted) {
        if (this.#shown !== look) this.patches.clear();
        this.#shown = look;
      }
      if (patch) this.patches.add(windowText(patch.box), patch);
      else if (!job.isWanted) this.#sketch = null;
    } catch (error) {
      this.#sketch = null;
      if (!job.request.signal.aborted && look === this.#look) this.#refuse(error);
    }
    this.#sketching = null;
    this.onChange();
  }

  /**
   * @param {Look} look
   * @param {string} key
   * @param {Frame} frame
   */
  async #loadTile(look, key, frame) {
    const request = new AbortController();
    this.#loading.set(key, request);
    try {
      for (const milliseconds of TILE_TIMES) {
        const patch = await this.#fetch(look, frame, milliseconds, request.signal);
        if (!patch && milliseconds === LONGEST) throw new Error("this takes too long to read");
        if (!patch) continue;
        patch.isFinal = !patch.isStopped || milliseconds === LONGEST;
        this.patches.add(key, patch);
        this.onChange();
        if (patch.isFinal) break;
      }
    } catch (error) {
      if (request.signal.aborted) return;
      this.#refuse(error);
    }
    this.#loading.delete(key);
    this.onChange();
  }

  /** @param {unknown} error */
  #refuse(error) {
    this.fault = messageOf(error);
    this.#keepLoading(new Set());
    if (this.#shown !== this.#look) this.patches.clear();
  }

  /**
   * @param {Look} look
   * @param {Frame} frame
   * @param {number} milliseconds
   * @param {AbortSignal} signal
   * @returns {Promise<Patch | null>} null if the time ran out before the drawing began
   */
  async #fetch({ formula, color, isDark }, { box, pixel, lineWidth }, milliseconds, signal) {
    const outer = box.map((side, k) => side + BigInt(k % 2 ? BORDER : -BORDER) * pixel);
    const size = [0, 2].map((k) => Number((outer[k + 1] - outer[k]) / pixel));
    const request = { ...formula, color, window: windowText(outer), size, line_width: lineWidth, milliseconds };
    try {
      return await this.#client.ask("tile", request, signal, async ({ body, facts }) => {
        const image = await (color ? figureImage : proofImage)(body, isDark);
        return { image, box, pixel, isStopped: facts.stopped, undecided: facts.undecided / (size[0] * size[1]), isFinal: false };
      });
    } catch (error) {
      if (isTimeout(error)) return null;
      throw error;
    }
  }
}

/**
 * By their keys, from the centre outwards. A tile's pixels are the device's, so a proof is never resampled.
 * @param {Camera} camera
 * @param {number} ratio
 * @returns {Map<string, Frame>}
 */
function visibleTiles(camera, ratio) {
  const pixel = significant(scaled(camera.pixel, 1 / ratio), 8);
  const side = pixel * BigInt(TILE_SIDE * Math.max(1, Math.round(ratio)));
  const [left, right, bottom, top] = camera.box.map((coordinate) => floorDivide(coordinate, side));
  const boxes = [];
  for (let i = left; i <= right; i++) {
    for (let j = bottom; j <= top; j++) boxes.push([i, i + 1n, j, j + 1n].map((index) => index * side));
  }
  const distance = (/** @type {Box} */ box) => Math.hypot(...camera.centre.map((middle, axis) => quotient(box[2 * axis] - middle, side) + 0.5));
  boxes.sort((a, b) => distance(a) - distance(b));
  // On a screen with twice the ratio, a tile has the same box and finer pixels.
  const keyOf = (/** @type {Box} */ box) => [pixel, box[0], box[2], side].map((length) => length.toString(16)).join();
  return new Map(boxes.map((box) => [keyOf(box), { box, pixel, lineWidth: LINE_WIDTH * ratio }]));
}
