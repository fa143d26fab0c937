// The slider of a row such as `a = 2`. Its positions are whole multiples of a power of ten, so its values are exact.

import { ONE, exponentOf, floorDivide, format, magnitude, parse, power } from "./decimal.js";
import { within } from "./dom.js";

const USUAL_RANGE = [-5n * ONE, 5n * ONE];

/** @param {bigint[]} range */
export const isRange = ([low, high]) => high - low >= power(-700);

export class Slider {
  /** @type {bigint[] | null} null until it is set */
  range = null;
  #name = "";
  #value = 0n;

  /**
   * @param {HTMLElement} element
   * @param {(text: string) => void} onSlide gets the new value
   * @param {() => void} onRange
   */
  constructor(element, onSlide, onRange) {
    this.element = element;
    this.track = within(element, "[type=range]");
    this.ends = [".low", ".high"].map((end) => within(element, end));
    this.track.oninput = () => {
      const { first, step } = this.#steps;
      this.#value = (first + BigInt(this.track.value)) * step;
      this.track.ariaValueText = format(this.#value);
      onSlide(format(this.#value));
    };
    this.ends.forEach((input) => {
      input.onchange = () => {
        const [low, high] = this.ends.map((end) => parse(end.value));
        const isGood = low !== null && high !== null && isRange([low, high]);
        input.ariaInvalid = String(!isGood);
        if (!isGood) return;
        this.range = [low, high];
        this.#render();
        onRange();
      };
    });
  }

  /** There are 100 to 1,000 of them. */
  get #steps() {
    const [low, high] = this.range ?? USUAL_RANGE;
    const step = power(exponentOf(high - low) - 2);
    const first = -floorDivide(-low, step);
    return { first, step, count: floorDivide(high, step) - first };
  }

  /**
   * @param {string} name
   * @param {string | undefined} text the value, or nothing if the row has no slider
   */
  show(name, text) {
    const value = parse(text ?? "");
    this.element.hidden = value === null;
    if (value === null || (name === this.#name && value === this.#value)) return;
    [this.#name, this.#value] = [name, value];
    const [low, high] = this.range ?? USUAL_RANGE;
    const reach = power(exponentOf(magnitude(value) + 1n) + 1);
    if (value < low || value > high) this.range = [value < low ? (value < 0n ? -reach : 0n) : low, value > high ? (value > 0n ? reach : 0n) : high];
    this.#render();
  }

  #render() {
    const { first, step, count } = this.#steps;
    this.track.max = String(count);
    const position = floorDivide(this.#value, step) - first;
    this.track.value = String(position < 0n ? 0n : position > count ? count : position);
    Object.assign(this.track, { ariaLabel: `Value of ${this.#name}`, ariaValueText: format(this.#value) });
    (this.range ?? USUAL_RANGE).forEach((end, k) => {
      Object.assign(this.ends[k], { value: format(end), ariaInvalid: "false", ariaLabel: `${["Least", "Greatest"][k]} value of ${this.#name}` });
    });
  }
}
