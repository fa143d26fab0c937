// The plane: its grid, the rows' pictures and the marks, under one camera.

import { Camera, HOME_SPAN } from "./camera.js";
import { pretty } from "./decimal.js";
import { byId, cleared, pixelRatio, setText } from "./dom.js";
import { listen } from "./gestures.js";
import { paintGrid } from "./grid.js";
import { Marks } from "./marks.js";
import { Points } from "./points.js";
import { theme } from "./theme.js";

/** @import { Layer } from "./layer.js" */
/** @import { Curve } from "./points.js" */

/** A zoom that starts this near a mark or a curve, in pixels, holds on to it. */
const SNAP = 14;

/** Milliseconds without a change, after which sharp tiles and marks are worth asking for. */
const REST = 150;

const prefersStillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Plane {
  camera = new Camera();
  element = byId("plane");
  isBusy = false;
  /** @type {Layer[]} */
  #layers = [];
  #points = new Points(() => this.repaint());
  #marks = new Marks(this.camera, () => this.repaint(), (point) => this.moveTo(point, this.camera.span));
  #frame = 0;
  /** Runs until the view is at rest. */
  #restTimer = 0;
  /** The zoom that is still to come. */
  #glide = { doublings: 0, anchor: [0, 0] };
  #isGliding = false;
  /** @type {number[] | null} */
  #pointer = null;

  /**
   * @param {(isGliding: boolean) => void} onMove
   * @param {() => void} onStatus
   */
  constructor(onMove, onStatus) {
    this.onMove = onMove;
    this.onStatus = onStatus;
    const stage = /** @type {HTMLElement} */ (this.element.parentElement);
    const measure = () => this.camera.resize([stage.clientWidth, stage.clientHeight].map((side) => Math.max(1, side)));
    measure();
    new ResizeObserver(() => {
      measure();
      this.#disturb();
    }).observe(stage);
    listen(this.element, this);
  }

  /**
   * @param {Layer[]} layers
   * @param {Curve[]} curves those whose points are marked
   */
  show(layers, curves) {
    this.#layers = layers;
    this.#points.show(curves);
    this.#disturb();
  }

  /**
   * @param {bigint[]} centre
   * @param {bigint} span
   */
  moveTo(centre, span) {
    this.#glide.doublings = 0;
    this.camera.moveTo(centre, span);
    this.#moved();
  }

  home() {
    this.moveTo([0n, 0n], HOME_SPAN);
  }

  /** @param {number[]} shift */
  drag(shift) {
    this.camera.drag(shift);
    this.#moved();
  }

  /**
   * @param {number} factor
   * @param {number[]} place
   */
  pinch(factor, place) {
    this.camera.zoom(factor, place);
    this.#moved();
  }

  /**
   * @param {number} doublings
   * @param {number[]} [place] the centre if there is none
   */
  zoom(doublings, place) {
    const anchor = place ? (this.#marks.placeNear(place, SNAP) ?? inkNear(place) ?? place) : this.camera.size.map((side) => side / 2);
    this.#glide = { doublings: this.#glide.doublings + doublings, anchor };
    this.#disturb();
  }

  /** @param {number[]} place */
  tap(place) {
    this.#marks.chooseArcNear(place);
  }

  /** @param {number[] | null} place */
  hover(place) {
    this.#pointer = place;
    this.#showPointer();
  }

  #showPointer() {
    setText(byId("pointer"), this.#pointer ? this.camera.describe(this.camera.pointAt(this.#pointer), 0) : "");
  }

  #moved() {
    this.#disturb();
    this.onMove(this.#isGliding);
  }

  #disturb() {
    clearTimeout(this.#restTimer);
    this.#restTimer = setTimeout(() => {
      this.#restTimer = 0;
      this.repaint();
    }, REST);
    this.repaint();
    this.isBusy = true;
    this.onStatus();
  }

  repaint() {
    if (this.#frame === 0) this.#frame = requestAnimationFrame(() => this.#paint());
  }

  #paint() {
    this.#frame = 0;
    const { doublings, anchor } = this.#glide;
    const step = Math.abs(doublings) < 0.05 || prefersStillness.matches ? doublings : doublings / 3;
    this.#glide.doublings -= step;
    if (step !== 0) this.pinch(2 ** step, anchor);
    this.#isGliding = this.#glide.doublings !== 0;

    const [camera, ratio, isAtRest] = [this.camera, pixelRatio(), this.#restTimer === 0];
    const size = camera.size.map((side) => Math.round(side * ratio));
    paintGrid(cleared(byId("grid"), size), camera, ratio, theme()).forEach((base, axis) => {
      setText(byId(`${"xy"[axis]}-base`), base === 0n ? "" : `${"xy"[axis]} = ${pretty(base)} + …`);
    });
    const coming = this.#layers.map((layer) => layer.update(camera, ratio, isAtRest));
    const ink = cleared(byId("ink"), size);
    // A row's red goes under the other rows, so that it cannot hide them.
    const order = [...this.#layers].sort((a, b) => Number(b.patches.hasRed) - Number(a.patches.hasRed));
    for (const layer of order) layer.patches.paint(ink, camera, ratio);
    coming.push(this.#points.update(camera, isAtRest));
    this.#marks.show(this.#points.findings);
    this.#showPointer();
    this.isBusy = !isAtRest || coming.includes(true);
    this.onStatus();
  }
}

/**
 * The middle of the line that is nearest to a place, if there is one. No pointer could be put on it so exactly.
 * @param {number[]} place
 */
function inkNear(place) {
  const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById("ink"));
  const ratio = pixelRatio();
  const reach = Math.round(SNAP * ratio);
  const [side, [left, top]] = [2 * reach + 1, place.map((value) => Math.round(value * ratio) - reach)];
  const { data } = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")).getImageData(left, top, side, side);
  const ink = [];
  for (let k = 0; k < side * side; k++) {
    if (data[4 * k + 3] > 110) ink.push([(left + (k % side) + 0.5) / ratio, (top + Math.floor(k / side) + 0.5) / ratio]);
  }
  if (ink.length === 0) return null;
  const distance = (/** @type {number[]} */ a, /** @type {number[]} */ b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const nearest = ink.reduce((best, point) => (distance(point, place) < distance(best, place) ? point : best));
  const around = ink.filter((point) => distance(point, nearest) < 5);
  return [0, 1].map((axis) => around.reduce((sum, point) => sum + point[axis], 0) / around.length);
}
