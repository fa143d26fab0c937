// Fetching tiles: the nearest first, a few at a time, and never one that is no longer wanted.

/** These two match the server's. */
export const TILE_SIDE = 256;
export const BORDER = 8;

const MOST_AT_ONCE = 4;
const MOST_KEPT = 900;

/**
 * A tile is 2^exponent wide. With no color it is in proof colours.
 * @typedef {{source: string, color: string | null}} Layer
 * @typedef {{layer: Layer, exponent: number, index: bigint[]}} Tile
 */

/**
 * @param {string} route
 * @param {object} request
 * @param {AbortSignal} [signal]
 */
export async function post(route, request, signal) {
  const response = await fetch(`api/${route}`, { method: "POST", body: JSON.stringify(request), signal });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

export class Tiles {
  /** @type {Map<string, ImageBitmap | null>} null where the server refused */
  #kept = new Map();
  /** @type {Map<string, AbortController>} */
  #loading = new Map();
  /** @type {WeakMap<Layer, number>} */
  #numbers = new WeakMap();
  #count = 0;
  fault = "";

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.onChange = onChange;
  }

  /** @param {Tile} tile */
  #key({ layer, exponent, index }) {
    if (!this.#numbers.has(layer)) this.#numbers.set(layer, this.#count++);
    return `${this.#numbers.get(layer)} ${exponent} ${index}`;
  }

  /** @param {Tile} tile */
  get(tile) {
    const key = this.#key(tile);
    const image = this.#kept.get(key);
    // A map keeps its order of insertion, so the least recently used comes first.
    if (image && this.#kept.delete(key)) this.#kept.set(key, image);
    return image;
  }

  /**
   * Returns how many are still missing.
   * @param {Tile[]} tiles the most urgent first
   */
  want(tiles) {
    const missing = new Map(tiles.map((tile) => [this.#key(tile), tile]));
    for (const key of this.#kept.keys()) missing.delete(key);
    for (const [key, request] of this.#loading) {
      if (!missing.has(key) && this.#loading.delete(key)) request.abort();
    }
    for (const [key, tile] of missing) {
      if (this.#loading.size < MOST_AT_ONCE && !this.#loading.has(key)) this.#load(key, tile);
    }
    for (const key of this.#kept.keys()) {
      if (this.#kept.size <= MOST_KEPT + tiles.length) break;
      this.#kept.get(key)?.close();
      this.#kept.delete(key);
    }
    return missing.size;
  }

  /**
   * @param {string} key
   * @param {Tile} tile
   */
  async #load(key, { layer, exponent, index }) {
    const request = new AbortController();
    this.#loading.set(key, request);
    const sides = index.flatMap((k) => [-BORDER, TILE_SIDE + BORDER].map((pixels) => `(${k}+${pixels}/${TILE_SIDE})*2^${exponent}`));
    try {
      const response = await post("tile", { ...layer, window: sides.join(",") }, request.signal);
      this.#kept.set(key, await createImageBitmap(await response.blob()));
      this.fault = "";
    } catch (error) {
      if (request.signal.aborted) return;
      this.#kept.set(key, null);
      this.fault = String(error);
    }
    this.#loading.delete(key);
    this.onChange();
  }
}
