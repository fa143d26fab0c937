// Where the viewer looks. Coordinates are big integers in units of 2^-BITS, so zoom is not limited by
// doubles.

const BITS = 2200;

/** log2 of the pixels to a unit, at the least and the most. */
const ZOOMS = [-300, 2000];

/**
 * value * 2^shift, rounded down.
 * @param {bigint} value
 * @param {number} shift
 */
export const shifted = (value, shift) => value << BigInt(shift);

/**
 * A decimal such as -1.5e-30, or null.
 * @param {string} text
 */
export function parseDecimal(text) {
  const match = /^([+-]?)(\d*)\.?(\d*)(?:e([+-]?\d{1,3}))?$/i.exec(text.trim());
  if (!match || match[2] + match[3] === "") return null;
  const exponent = Number(match[4] ?? 0) - match[3].length;
  const scaled = shifted(BigInt(match[1] + match[2] + match[3]), BITS);
  return exponent < 0 ? scaled / 10n ** BigInt(-exponent) : scaled * 10n ** BigInt(exponent);
}

export class Camera {
  centre = [0n, 0n];
  zoom = 7;

  /**
   * A distance in pixels, as a coordinate.
   * @param {number} pixels
   */
  length(pixels) {
    const whole = Math.floor(this.zoom);
    return shifted(BigInt(Math.round(pixels * 2 ** (whole - this.zoom + 30))), BITS - whole - 30);
  }

  /**
   * The inverse of length.
   * @param {bigint} length
   */
  pixels(length) {
    const whole = Math.floor(this.zoom);
    return Number(shifted(length, whole + 30 - BITS)) * 2 ** (this.zoom - whole - 30);
  }

  /** @param {number[]} offset pixels, rightwards and upwards */
  pan(offset) {
    this.centre = this.centre.map((coordinate, axis) => coordinate + this.length(offset[axis]));
  }

  /**
   * @param {number} zoom
   * @param {number[]} anchor the point that stays in place, in pixels from the centre
   */
  zoomTo(zoom, anchor) {
    this.pan(anchor);
    this.zoom = Math.min(Math.max(zoom, ZOOMS[0]), ZOOMS[1]);
    this.pan(anchor.map((pixels) => -pixels));
  }

  /**
   * @param {bigint} width a positive length
   * @param {number} pixels
   */
  fit(width, pixels) {
    const excess = width.toString(2).length - 50;
    this.zoomTo(Math.log2(pixels / Number(shifted(width, -excess))) - excess + BITS, [0, 0]);
  }

  /**
   * The index of the tile that holds a coordinate, when tiles are 2^exponent wide.
   * @param {bigint} coordinate
   * @param {number} exponent
   */
  tileOf(coordinate, exponent) {
    return shifted(coordinate, -BITS - exponent);
  }

  /**
   * Where a tile starts, in pixels from the centre.
   * @param {bigint} index
   * @param {number} exponent
   * @param {number} axis
   */
  tileStart(index, exponent, axis) {
    return this.pixels(shifted(index, BITS + exponent) - this.centre[axis]);
  }

  /**
   * A coordinate in decimal, to a tenth of a pixel.
   * @param {bigint} coordinate
   */
  decimal(coordinate) {
    const places = Math.max(0, Math.ceil(this.zoom * Math.log10(2)) + 1);
    const scaled = (shifted((coordinate < 0n ? -coordinate : coordinate) * 10n ** BigInt(places), 1 - BITS) + 1n) / 2n;
    const digits = scaled.toString().padStart(places + 1, "0");
    const text = `${digits.slice(0, digits.length - places)}.${digits.slice(digits.length - places)}`;
    return (coordinate < 0n && scaled > 0n ? "-" : "") + text.replace(/\.?0*$/, "");
  }

  /**
   * A distance in pixels, to four digits.
   * @param {number} pixels
   */
  scientific(pixels) {
    const logarithm = Math.log10(pixels) - this.zoom * Math.log10(2);
    const exponent = Math.floor(logarithm + 1e-6);
    if (Math.abs(exponent) < 5) return String(Number((10 ** logarithm).toPrecision(4)));
    return `${Number((10 ** (logarithm - exponent)).toPrecision(4))}e${exponent}`;
  }

  /**
   * X0,X1,Y0,Y1.
   * @param {number[]} size pixels
   */
  window(size) {
    const sides = (/** @type {number} */ axis) =>
      [-0.5, 0.5].map((side) => this.decimal(this.centre[axis] + this.length(side * size[axis])));
    return [...sides(0), ...sides(1)].join(",");
  }
}
