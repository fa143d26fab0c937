// The plane: painting tiles, and moving the camera by pointer, wheel and keys.

import { Camera, shifted } from "./camera.js";
import { BORDER, TILE_SIDE, Tiles } from "./tiles.js";

/** @import { Layer, Tile } from "./tiles.js" */

/** Coarser levels that may stand in for a missing tile. */
const STAND_INS = 6;

/** A zoom that starts this near a curve, in pixels, holds on to it. */
const SNAP = 14;

export class Plane {
  camera = new Camera();
  /** @type {Layer[]} */
  layers = [];
  #tiles = new Tiles(() => this.repaint());
  #frame = 0;
  /** The zoom that is still to come, and its anchor. */
  #glide = { zoom: 0, anchor: [0, 0] };

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {(status: string) => void} onPaint
   */
  constructor(canvas, onPaint) {
    this.canvas = canvas;
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
    this.onPaint = onPaint;
    new ResizeObserver(() => this.repaint()).observe(canvas);
    this.#listen();
  }

  get size() {
    return [this.canvas.clientWidth, this.canvas.clientHeight].map((side) => Math.max(1, Math.round(side * devicePixelRatio)));
  }

  repaint() {
    if (this.#frame === 0) this.#frame = requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    this.#frame = 0;
    const step = Math.abs(this.#glide.zoom) < 0.02 ? this.#glide.zoom : this.#glide.zoom / 3;
    if (step !== 0) {
      this.camera.zoomTo(this.camera.zoom + step, this.#glide.anchor);
      this.#glide.zoom -= step;
      this.repaint();
    }
    const [width, height] = ([this.canvas.width, this.canvas.height] = this.size);
    this.context.fillStyle = "white";
    this.context.fillRect(0, 0, width, height);
    // Multiplying lays proofs over one another as it does figures.
    this.context.globalCompositeOperation = "multiply";
    if (this.layers.every((layer) => layer.color)) this.#paintAxes();
    const tiles = this.#visible();
    for (const tile of tiles) this.#paintTile(tile);
    const missing = this.#tiles.want(tiles);
    this.onPaint(missing > 0 || step !== 0 ? "Drawing…" : this.#tiles.fault);
  }

  #paintAxes() {
    const [width, height] = this.size;
    const [x, y] = this.camera.centre.map((coordinate) => Math.round(this.camera.pixels(-coordinate)));
    this.context.fillStyle = "#c8c8c8";
    this.context.fillRect((width >> 1) + x, 0, 1, height);
    this.context.fillRect(0, (height >> 1) - y, width, 1);
  }

  /** @returns {Tile[]} from the centre outwards */
  #visible() {
    const exponent = Math.log2(TILE_SIDE) - Math.round(this.camera.zoom);
    const [columns, rows] = this.size.map((side, axis) => {
      const [first, last] = [-0.5, 0.5].map((half) => this.camera.tileOf(this.camera.centre[axis] + this.camera.length(half * side), exponent));
      return Array.from({ length: Number(last - first) + 1 }, (_, k) => first + BigInt(k));
    });
    const distance = (/** @type {bigint[]} */ index) =>
      Math.hypot(...index.map((k, axis) => this.camera.tileStart(2n * k + 1n, exponent - 1, axis)));
    const indices = columns.flatMap((i) => rows.map((j) => [i, j])).sort((a, b) => distance(a) - distance(b));
    return indices.flatMap((index) => this.layers.map((layer) => ({ layer, exponent, index })));
  }

  /** @param {Tile} tile */
  #paintTile({ layer, exponent, index: [i, j] }) {
    const [width, height] = this.size;
    const [left, right] = [i, i + 1n].map((k) => Math.round(width / 2 + this.camera.tileStart(k, exponent, 0)));
    const [bottom, top] = [j, j + 1n].map((k) => Math.round(height / 2 - this.camera.tileStart(k, exponent, 1)));
    for (let up = 0; up <= STAND_INS; up++) {
      const index = [i, j].map((k) => shifted(k, -up));
      const image = this.#tiles.get({ layer, exponent: exponent + up, index });
      if (!image) continue;
      const side = TILE_SIDE >> up;
      const [x, y] = [i, j].map((k, axis) => Number(k - shifted(index[axis], up)) * side);
      this.context.drawImage(image, BORDER + x, BORDER + TILE_SIDE - side - y, side, side, left, top, right - left, bottom - top);
      return;
    }
  }

  /**
   * The middle of the ink that is nearest to a point, or else the point; from the centre, upwards.
   * @param {number} x
   * @param {number} y
   */
  #anchor(x, y) {
    const side = 2 * SNAP + 1;
    const { data } = this.context.getImageData(Math.round(x) - SNAP, Math.round(y) - SNAP, side, side);
    const ink = [];
    for (let k = 0; k < side * side; k++) {
      const isInk = data[4 * k + 3] > 0 && Math.min(data[4 * k], data[4 * k + 1], data[4 * k + 2]) < 150;
      if (isInk) ink.push([Math.round(x) + (k % side) - SNAP + 0.5, Math.round(y) + Math.floor(k / side) - SNAP + 0.5]);
    }
    const distance = (/** @type {number[]} */ point) => Math.hypot(point[0] - x, point[1] - y);
    const nearest = ink.reduce((best, point) => (distance(point) < distance(best) ? point : best), ink[0] ?? [x, y]);
    const around = ink.filter((point) => Math.hypot(point[0] - nearest[0], point[1] - nearest[1]) < 5);
    const [u, v] = [0, 1].map((axis) => around.reduce((sum, point) => sum + point[axis], nearest[axis]) / (around.length + 1));
    return [u - this.size[0] / 2, this.size[1] / 2 - v];
  }

  /**
   * @param {number} zoom
   * @param {number[]} anchor
   */
  #zoomBy(zoom, anchor) {
    this.#glide = { zoom: this.#glide.zoom + zoom, anchor };
    this.repaint();
  }

  #listen() {
    /** @type {Map<number, number[]>} */
    const pointers = new Map();
    const place = (/** @type {MouseEvent} */ event) => [event.offsetX * devicePixelRatio, event.offsetY * devicePixelRatio];
    this.canvas.onpointerdown = (event) => {
      this.canvas.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, place(event));
    };
    this.canvas.onpointerup = this.canvas.onpointercancel = (event) => pointers.delete(event.pointerId);
    this.canvas.onpointermove = (event) => {
      const before = pointers.get(event.pointerId);
      if (!before) return;
      const now = place(event);
      const other = [...pointers.values()].find((point) => point !== before);
      pointers.set(event.pointerId, now);
      this.camera.pan([(before[0] - now[0]) / pointers.size, (now[1] - before[1]) / pointers.size]);
      if (other) {
        const [from, to] = [before, now].map((point) => 1 + Math.hypot(point[0] - other[0], point[1] - other[1]));
        this.camera.zoomTo(this.camera.zoom + Math.log2(to / from), [0, 0]);
      }
      this.repaint();
    };
    this.canvas.onwheel = (event) => {
      event.preventDefault();
      const [x, y] = place(event);
      this.#zoomBy(-Math.max(-1, Math.min(1, event.deltaY / (event.deltaMode ? 6 : 200))), this.#anchor(x, y));
    };
    this.canvas.onkeydown = (event) => {
      const pan = { ArrowLeft: [-60, 0], ArrowRight: [60, 0], ArrowUp: [0, 60], ArrowDown: [0, -60] }[event.key];
      const zoom = { "+": 1, "=": 1, "-": -1 }[event.key];
      this.camera.pan(pan ?? [0, 0]);
      this.#zoomBy(zoom ?? 0, this.#anchor(this.size[0] / 2, this.size[1] / 2));
    };
  }
}
