// Surfaces: small pictures while they turn, and a sharp one when they rest.

import { boundedSpan, windowText } from "./camera.js";
import { ONE, pretty, scaled, significant } from "./decimal.js";
import { byId, cleared, pixelRatio, setText } from "./dom.js";
import { listen } from "./gestures.js";
import { surfaceImage } from "./pixels.js";
import { BRIEF, Client, LONGEST, isTimeout, messageOf } from "./requests.js";
import { theme } from "./theme.js";

/** @import { Box } from "./camera.js" */
/** @import { Formula } from "./layer.js" */

/** @typedef {{turn: number[], box: Box, clip: string}} Pose `turn` is the eye's longitude and latitude, in degrees */

/** @type {Pose} */
export const HOME_POSE = { turn: [31, 23], box: [-2n, 2n, -2n, 2n, -2n, 2n].map((side) => side * ONE), clip: "sphere" };

export const MOST_LATITUDE = 89;
const DEGREES_TO_A_PIXEL = 0.4;

/** The sides of pictures, in device pixels. */
const [LEAST_SIDE, MOST_SMALL_SIDE, MOST_SIDE] = [48, 400, 1600];

/** In milliseconds: what a small picture should take, and the pause before a sharp one. */
const FRAME_TIME = 100;
const REST = 150;

/** @param {AbortSignal} signal ends it early */
const pause = (signal) =>
  new Promise((resume) => {
    signal.onabort = resume;
    setTimeout(resume, REST);
  });

export class Space {
  element = byId("space");
  pose = HOME_POSE;
  /** @type {(Formula & {color: string})[]} */
  layers = [];
  fault = "";
  isBusy = false;
  #client = new Client();
  /** @type {ImageBitmap | null} */
  #image = null;
  #smallSide = 160;
  /** What the latest picture is to be of. */
  #wanted = "";
  /** Any change ends the work on a sharp picture. A small one is left to end, or nothing would show during a drag. */
  #sharpening = new AbortController();

  /**
   * @param {() => void} onMove
   * @param {() => void} onStatus
   */
  constructor(onMove, onStatus) {
    this.onMove = onMove;
    this.onStatus = onStatus;
    new ResizeObserver(() => this.#refresh()).observe(this.element);
    listen(this.element, this);
  }

  /** @param {Space["layers"]} layers */
  show(layers) {
    this.layers = layers;
    this.#refresh();
  }

  /** @param {Partial<Pose>} change */
  moveTo(change) {
    this.pose = { ...this.pose, ...change };
    this.#refresh();
    this.onMove();
  }

  home() {
    this.moveTo({ ...HOME_POSE, clip: this.pose.clip });
  }

  /** @param {number[]} shift */
  drag(shift) {
    const [across, down] = shift.map((pixels) => pixels * DEGREES_TO_A_PIXEL);
    const turn = [(this.pose.turn[0] - across) % 360, Math.max(-MOST_LATITUDE, Math.min(MOST_LATITUDE, this.pose.turn[1] + down))];
    this.moveTo({ turn: turn.map((degrees) => Math.round(10 * degrees) / 10) });
  }

  /** @param {number} factor */
  pinch(factor) {
    const box = [0, 2, 4].flatMap((k) => {
      const [low, high] = this.pose.box.slice(k);
      const half = significant(boundedSpan(scaled(high - low, 0.5 / factor)), 3);
      return [(low + high) / 2n - half, (low + high) / 2n + half];
    });
    this.moveTo({ box });
  }

  /** @param {number} doublings */
  zoom(doublings) {
    this.pinch(2 ** (doublings / 2));
  }

  /** From the centre towards the eye. */
  get #direction() {
    const [longitude, latitude] = this.pose.turn.map((degrees) => (degrees * Math.PI) / 180);
    return [Math.cos(longitude) * Math.cos(latitude), Math.sin(longitude) * Math.cos(latitude), Math.sin(latitude)];
  }

  /** The fields of a request for what is shown. */
  get scene() {
    return { layers: this.layers, window: windowText(this.pose.box), clip: this.pose.clip, direction: this.#direction };
  }

  get #fullSide() {
    const side = Math.min(this.element.clientWidth, this.element.clientHeight) * 0.94 * pixelRatio();
    return Math.max(LEAST_SIDE, Math.round(side));
  }

  #refresh() {
    const wanted = JSON.stringify([this.scene, this.#fullSide]);
    if (wanted !== this.#wanted) {
      this.#wanted = wanted;
      this.#sharpening.abort();
      if (this.layers.length === 0) this.#setImage(null);
      if (!this.isBusy) this.#follow();
    }
    this.#paint();
  }

  /** Draws until the picture is of what is wanted. */
  async #follow() {
    this.isBusy = true;
    for (let drawn = ""; drawn !== this.#wanted && this.layers.length > 0; ) {
      const { signal } = (this.#sharpening = new AbortController());
      [drawn, this.fault] = [this.#wanted, ""];
      this.onStatus();
      let hasPicture = false;
      try {
        await this.#drawSmall(signal);
        hasPicture = true;
        if (!signal.aborted) await pause(signal);
        const full = Math.min(this.#fullSide, MOST_SIDE);
        if (4 * this.#smallSide < full) await this.#draw(2.5 * this.#smallSide, LONGEST, signal);
        await this.#draw(full, LONGEST, signal);
      } catch (error) {
        if (signal.aborted) drawn = "";
        else this.fault = !isTimeout(error) ? messageOf(error) : `This takes too long to draw${hasPicture ? " any sharper" : ""}.`;
        if (!signal.aborted && !hasPicture) this.#setImage(null);
      }
    }
    this.isBusy = false;
    this.onStatus();
  }

  /** @param {AbortSignal} signal */
  async #drawSmall(signal) {
    const started = performance.now();
    try {
      await this.#draw(this.#smallSide, BRIEF, new AbortController().signal);
    } catch (error) {
      if (!isTimeout(error)) throw error;
      await this.#draw(LEAST_SIDE, LONGEST, signal);
    } finally {
      const growth = Math.max(0.4, Math.min(1.3, Math.sqrt(FRAME_TIME / (performance.now() - started))));
      this.#smallSide = Math.max(2 * LEAST_SIDE, Math.min(MOST_SMALL_SIDE, this.#smallSide * growth));
    }
  }

  /**
   * @param {number} side
   * @param {number} milliseconds
   * @param {AbortSignal} signal
   */
  async #draw(side, milliseconds, signal) {
    const request = { ...this.scene, size: [side, side].map(Math.round), milliseconds };
    const image = await this.#client.ask("picture", request, signal, ({ body }) => surfaceImage(body));
    if (this.layers.length > 0) this.#setImage(image);
  }

  /** @param {ImageBitmap | null} image */
  #setImage(image) {
    this.#image?.close();
    this.#image = image;
    this.#paint();
  }

  #paint() {
    if (this.element.hidden) return;
    const size = [this.element.clientWidth, this.element.clientHeight].map((side) => Math.round(side * pixelRatio()));
    const [context, side] = [cleared(byId("surface"), size), this.#fullSide];
    context.imageSmoothingQuality = "high";
    if (this.#image) context.drawImage(this.#image, (size[0] - side) >> 1, (size[1] - side) >> 1, side, side);
    this.#paintAxes(context);
    const range = (/** @type {string} */ name, /** @type {number} */ axis) => `${pretty(this.pose.box[2 * axis])} ≤ ${name} ≤ ${pretty(this.pose.box[2 * axis + 1])}`;
    setText(byId("ranges"), [..."xyz"].map(range).join(",  "));
  }

  /**
   * Which way each axis points, in a corner.
   * @param {CanvasRenderingContext2D} context
   */
  #paintAxes(context) {
    const [x, y, z] = this.#direction;
    const level = Math.hypot(x, y);
    const [right, down] = [[-y / level, x / level, 0], [(x * z) / level, (y * z) / level, -level]];
    context.save();
    context.scale(pixelRatio(), pixelRatio());
    context.translate(54, 58);
    Object.assign(context, { font: "italic 14px serif", textAlign: "center", textBaseline: "middle", lineWidth: 1.5, lineCap: "round" });
    Object.assign(context, { strokeStyle: theme().axis, fillStyle: theme().number });
    [..."xyz"].forEach((name, axis) => {
      context.stroke(new Path2D(`M0 0L${30 * right[axis]} ${30 * down[axis]}`));
      context.fillText(name, 40 * right[axis], 40 * down[axis]);
    });
    context.restore();
  }
}
