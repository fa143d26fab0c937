// The list of rows: adding and removing them, and having the server read them together.

import { byId, notify, setChildren } from "./dom.js";
import { BRIEF, LONGEST, asJson, insist, isTimeout, messageOf, post } from "./requests.js";
import { Row } from "./row.js";
import { COLOR_NAMES } from "./theme.js";

/** @import { Reading, RowEvents, RowState } from "./row.js" */

/** This matches the server's. */
export const MOST_ROWS = 32;

/** Milliseconds after a key before the rows are read. */
const PAUSE = 150;

/**
 * @typedef {object} SheetEvents
 * @property {(gesture: string) => void} edit changes with the same `gesture` are one step of the history
 * @property {() => void} show what is drawn may have changed
 * @property {(window: string) => void} frame a row has a new plotting call
 * @property {() => void} repaint
 */

export class Sheet {
  /** @type {Row[]} */
  rows = [];
  #timer = 0;
  #isStale = false;
  #isReading = false;
  /** Only a read that is taking long is aborted. Brief ones end, so that pictures come while a slider moves. */
  #longRead = new AbortController();
  #settings = 0;

  /** @param {SheetEvents} events */
  constructor(events) {
    this.events = events;
  }

  /** @type {RowEvents} */
  #rowEvents = {
    change: (row, how) => this.#changed(how === "setting" ? undefined : `${how} ${row.id}`, how === "typing" ? PAUSE : 0),
    key: (row, event) => this.#key(row, event),
    remove: (row) => this.#remove(row),
    addSliders: (row, names) => {
      const added = names.map((name, k) => this.#insert(this.rows.indexOf(row) + 1 + k, `${name} = 1`));
      this.#changed();
      added[0]?.input.focus();
    },
    repaint: () => this.events.repaint(),
  };

  get isBusy() {
    return this.#isStale || this.#isReading;
  }

  get state() {
    return this.rows.filter((row) => !row.isBlank).map((row) => row.state);
  }

  /**
   * @param {RowState[]} states
   * @param {boolean} mayMoveView
   */
  load(states, mayMoveView) {
    const before = this.rows;
    this.rows = states.map((state) => Object.assign(new Row(state, this.#rowEvents), { mayMoveView }));
    // The pictures are handed on, so that going back blanks nothing.
    before.forEach(({ layer, reading }, k) => {
      if (k < this.rows.length) Object.assign(this.rows[k], { layer, reading: { ...reading, window: null } });
      else layer.show(null);
    });
    this.#refresh(0);
  }

  render() {
    setChildren(byId("rows"), this.rows.map((row) => row.element));
    this.rows.forEach((row, k) => row.render(k + 1));
  }

  /**
   * @param {number} index
   * @param {string} text
   */
  #insert(index, text) {
    if (this.rows.length === MOST_ROWS && index < MOST_ROWS && this.rows[MOST_ROWS - 1].isBlank) this.rows.pop();
    if (this.rows.length === MOST_ROWS) {
      notify(`A page holds up to ${MOST_ROWS} rows.`);
      return null;
    }
    const row = new Row({ text, color: this.#freeColor() }, this.#rowEvents);
    this.rows.splice(index, 0, row);
    return row;
  }

  /** The first of those that the fewest pictures have. */
  #freeColor() {
    const drawn = this.rows.filter((row) => !row.isBlank && row.reading.value === undefined);
    const uses = COLOR_NAMES.map((_, color) => drawn.filter((row) => row.color === color).length);
    return uses.indexOf(Math.min(...uses));
  }

  /** @param {Row} row */
  #remove(row) {
    const index = this.rows.indexOf(row);
    this.rows.splice(index, 1);
    row.layer.show(null);
    this.#changed();
    this.rows[Math.max(0, index - 1)].input.focus();
  }

  /**
   * @param {Row} row
   * @param {KeyboardEvent} event
   */
  #key(row, event) {
    const index = this.rows.indexOf(row);
    const [previous, next] = [this.rows[index - 1], this.rows[index + 1]];
    if (event.shiftKey || event.isComposing) return;
    else if (event.key === "Enter") {
      const target = next?.isBlank ? next : this.#insert(index + 1, "");
      this.#refresh(0);
      target?.input.focus();
    } else if (event.key === "Backspace" && row.text === "" && previous && !event.repeat) this.#remove(row);
    else if (event.key === "ArrowUp" && previous && (row.isOneLine || row.input.selectionEnd === 0)) previous.input.focus();
    else if (event.key === "ArrowDown" && next && (row.isOneLine || row.input.selectionStart === row.text.length)) next.input.focus();
    else return;
    event.preventDefault();
  }

  #changed(gesture = `setting ${this.#settings++}`, pause = 0) {
    this.#refresh(pause);
    this.events.edit(gesture);
  }

  /** @param {number} pause */
  #refresh(pause) {
    if (!this.rows.at(-1)?.isBlank && this.rows.length < MOST_ROWS) this.#insert(this.rows.length, "");
    this.#isStale = true;
    this.#longRead.abort();
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = 0;
      this.#read();
    }, pause);
    this.events.show();
  }

  async #read() {
    if (this.#isReading) return;
    [this.#isReading, this.#isStale] = [true, false];
    const [rows, texts] = [[...this.rows], this.rows.map((row) => row.text)];
    const readings = await this.#ask(texts);
    readings?.forEach((reading, k) => {
      const row = rows[k];
      if (!this.rows.includes(row)) return;
      const hasNewWindow = row.mayMoveView && reading.window !== row.reading.window;
      row.setReading(reading, texts[k]);
      if (reading.window && hasNewWindow) this.events.frame(reading.window);
    });
    this.#isReading = false;
    if (this.#isStale && this.#timer === 0) this.#read();
    this.events.show();
  }

  /**
   * @param {string[]} rows
   * @returns {Promise<Reading[] | null>} null if the rows changed during a long read
   */
  async #ask(rows) {
    const { signal } = (this.#longRead = new AbortController());
    const ask = (/** @type {number} */ milliseconds, /** @type {AbortSignal | undefined} */ signal) =>
      insist(async () => (await asJson(await post("read", { rows, milliseconds }, signal))).rows, signal);
    try {
      return await ask(BRIEF, undefined).catch((error) => (isTimeout(error) ? ask(LONGEST, signal) : Promise.reject(error)));
    } catch (error) {
      const fault = isTimeout(error) ? "the rows take too long to read" : `the rows cannot be read: ${messageOf(error)}`;
      return signal.aborted ? null : rows.map((text) => (text.trim() ? { fault } : {}));
    }
  }
}
