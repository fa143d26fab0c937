// One row: its text, its controls, and what the server made of it.

import { cloned, made, setText, within } from "./dom.js";
import { Layer } from "./layer.js";
import { typeset } from "./mathml.js";
import { Slider } from "./slider.js";
import { COLOR_NAMES, theme } from "./theme.js";

/** @import { Formula } from "./layer.js" */

/** @typedef {{text: string, color: number, isHidden?: boolean, range?: bigint[] | null}} RowState */

/**
 * @typedef {object} Reading
 * @property {"curve" | "surface"} [kind]
 * @property {Formula} [formula]
 * @property {string} [mathml]
 * @property {string | null} [window] that of a pasted call
 * @property {string} [defines]
 * @property {string} [value] for a slider
 * @property {string} [fault]
 * @property {number | null} [at] the fault's place, in characters
 * @property {string[]} [free] names that lack a value
 */

/**
 * @typedef {object} RowEvents
 * @property {(row: Row, how: "typing" | "sliding" | "setting") => void} change
 * @property {(row: Row, event: KeyboardEvent) => void} key
 * @property {(row: Row) => void} remove
 * @property {(row: Row, names: string[]) => void} addSliders
 * @property {() => void} repaint
 */

let rowsMade = 0;

export class Row {
  id = rowsMade++;
  element = cloned("row");
  input = within(this.element, "textarea");
  number = 0;
  /** @type {Reading} */
  reading = {};
  /** The window of a call that was restored from the address must not move the view. */
  mayMoveView = true;
  #shownReading = "";

  /**
   * @param {RowState} state
   * @param {RowEvents} events
   */
  constructor({ text, color, isHidden = false, range = null }, events) {
    this.events = events;
    this.color = color;
    this.isHidden = isHidden;
    this.layer = new Layer(events.repaint);
    const slide = (/** @type {string} */ value) => {
      // The left side stays as typed: `z := 1` is a slider, but `z = 1` is a surface.
      this.input.value = this.text.replace(/(=\s*)[^]*/, (_, sign) => sign + value);
      events.change(this, "sliding");
    };
    this.slider = new Slider(this.#part(".slider"), slide, () => events.change(this, "setting"));
    this.slider.range = range;
    this.input.value = text;
    this.input.setAttribute("aria-describedby", (this.#part(".fault").id = `fault-${this.id}`));
    this.input.oninput = () => {
      this.mayMoveView = true;
      events.change(this, "typing");
    };
    this.input.onkeydown = (event) => events.key(this, event);
    this.#part(".delete").onclick = () => events.remove(this);
    this.#part(".hide").onclick = () => {
      this.isHidden = !this.isHidden;
      events.change(this, "setting");
    };
    this.#listenToPalette();
  }

  /** @param {string} selector */
  #part(selector) {
    return within(this.element, selector);
  }

  #listenToPalette() {
    const [swatch, palette] = [this.#part(".swatch"), this.#part(".palette")];
    const open = (/** @type {boolean} */ isOpen) => {
      palette.hidden = !isOpen;
      swatch.ariaExpanded = String(isOpen);
    };
    swatch.onclick = () => open(Boolean(palette.hidden));
    COLOR_NAMES.forEach((name, color) => {
      const choose = () => {
        this.color = color;
        open(false);
        swatch.focus();
        this.events.change(this, "setting");
      };
      palette.append(made("button", { ariaLabel: name, title: name, onclick: choose }));
    });
  }

  get text() {
    return this.input.value;
  }

  get isBlank() {
    return this.text.trim() === "";
  }

  /** Whether its text is neither broken nor wrapped. */
  get isOneLine() {
    const { lineHeight, paddingTop, paddingBottom } = getComputedStyle(this.input);
    return this.input.scrollHeight - parseFloat(paddingTop) - parseFloat(paddingBottom) < 1.5 * parseFloat(lineHeight);
  }

  /** @returns {RowState} */
  get state() {
    return { text: this.text, color: this.color, isHidden: this.isHidden, range: this.slider.range };
  }

  /** @param {number} number its place in the list, from 1 */
  render(number) {
    this.number = number;
    setText(this.#part(".number"), String(number));
    this.element.style.setProperty("--color", theme().colors[this.color]);
    this.element.classList.toggle("blank", this.isBlank);
    this.element.classList.toggle("drawn", Boolean(this.reading.kind));
    this.element.classList.toggle("off", this.isHidden);
    this.input.ariaLabel = `Row ${number}`;
    this.#part(".swatch").ariaLabel = `Colour of row ${number}: ${COLOR_NAMES[this.color]}`;
    this.#part(".delete").ariaLabel = `Delete row ${number}`;
    Object.assign(this.#part(".hide"), { ariaLabel: `Hide row ${number}`, ariaPressed: String(this.isHidden) });
    this.element.querySelectorAll(".palette button").forEach((button, color) => {
      /** @type {HTMLElement} */ (button).style.setProperty("--color", theme().colors[color]);
      button.ariaPressed = String(color === this.color);
    });
    // Where the browser cannot size the box by its content.
    if (!CSS.supports("field-sizing", "content")) {
      this.input.style.height = "0";
      this.input.style.height = `${this.input.scrollHeight}px`;
    }
  }

  /**
   * @param {Reading} reading
   * @param {string} text what was read, which may have changed since
   */
  setReading(reading, text) {
    this.reading = reading;
    const { mathml, defines, value, fault, at, free = [] } = reading;
    if (text === this.text) this.slider.show(defines ?? "", value);
    const shown = JSON.stringify([mathml, defines, value === undefined, fault, at, free, fault && text]);
    if (shown === this.#shownReading) return;
    this.#shownReading = shown;
    const definition = defines && value === undefined && !fault ? [made("small", {}, "defines ", made("var", {}, defines))] : [];
    this.#part(".reading").replaceChildren(...(mathml ? typeset(mathml) : []), ...definition);
    this.#part(".fault").replaceChildren(...(fault ? [...excerpt(text, at), made("span", {}, ...quoted(fault))] : []));
    this.input.ariaInvalid = String(Boolean(fault));
    this.element.classList.toggle("lacking", free.length > 0);
    const offer = (/** @type {string} */ label, /** @type {string[]} */ names) =>
      made("button", { ariaLabel: `Add a slider for ${names.join(" and ")}`, onclick: () => this.events.addSliders(this, names) }, label);
    const offers = [...free.map((name) => offer(name, [name])), ...(free.length > 1 ? [offer("all", free)] : [])];
    this.#part(".offers").replaceChildren(...(offers.length ? ["Add a slider:", ...offers] : []));
  }

  /** @param {string} text about its picture */
  setNote(text) {
    setText(this.#part(".note"), text);
  }
}

/**
 * The text around a place, with that place marked.
 * @param {string} text
 * @param {number | null | undefined} at
 */
function excerpt(text, at) {
  if (typeof at !== "number") return [];
  const letters = [...text.replace(/\s/g, " "), " "];
  const part = (/** @type {number} */ from, /** @type {number} */ to) => letters.slice(Math.max(0, from), to).join("");
  return [made("samp", {}, at > 20 ? "…" : "", part(at - 20, at), made("mark", {}, part(at, at + 1)), part(at + 1, at + 40))];
}

/**
 * A message quotes text between backticks.
 * @param {string} message
 */
const quoted = (message) => message.split("`").map((part, k) => (k % 2 ? made("code", {}, part) : part));
