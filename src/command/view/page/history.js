// Back and forward. A run of like changes, such as typing in one row or turning the wheel, is one step.

/** In milliseconds. A pause this long ends a run. */
const PAUSE = 1500;

/** Browsers ignore a page that writes its address too often. */
const DELAY = 350;

export class History {
  #gesture = "";
  #time = 0;
  /** The address that is still to be written. */
  #pending = "";
  #timer = 0;

  /** @param {() => void} onTravel the address was changed by the browser or by hand */
  constructor(onTravel) {
    addEventListener("popstate", () => {
      [this.#gesture, this.#pending] = ["", ""];
      onTravel();
    });
    addEventListener("beforeunload", () => this.flush());
    addEventListener("blur", () => this.flush());
  }

  /**
   * @param {string} gesture
   * @param {string} address
   * @param {boolean} isUnbroken whether the run goes on after any pause
   */
  record(gesture, address, isUnbroken) {
    if (address === (this.#pending || location.hash)) return;
    const goesOn = gesture === this.#gesture && (isUnbroken || performance.now() - this.#time < PAUSE);
    [this.#gesture, this.#time] = [gesture, performance.now()];
    if (goesOn) return this.amend(address);
    this.flush();
    write("pushState", address);
  }

  /**
   * Changes the present step.
   * @param {string} address
   */
  amend(address) {
    this.#pending = address;
    this.#timer ||= setTimeout(() => this.flush(), DELAY);
  }

  flush() {
    clearTimeout(this.#timer);
    if (this.#pending) write("replaceState", this.#pending);
    [this.#pending, this.#timer] = ["", 0];
  }
}

/**
 * @param {"pushState" | "replaceState"} how
 * @param {string} address
 */
function write(how, address) {
  try {
    history[how](null, "", address);
  } catch {
    // The browser finds it too long or too soon. The page works on, and the next change tries again.
  }
}
