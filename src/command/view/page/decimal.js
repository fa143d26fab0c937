// Exact decimals. Each is a big integer in units of 10^-PLACES, so no zoom is limited by doubles.

const PLACES = 720;
const LONGEST_TEXT = 4000;

/** @param {number} exponent at least -PLACES */
export const power = (exponent) => 10n ** BigInt(exponent + PLACES);

export const ONE = power(0);

/** @param {bigint} value */
export const magnitude = (value) => (value < 0n ? -value : value);

/**
 * The quotient, rounded down.
 * @param {bigint} value
 * @param {bigint} divisor positive
 */
export const floorDivide = (value, divisor) => (value < 0n ? value - divisor + 1n : value) / divisor;

/**
 * A decimal such as -1.5e-30, or a fraction of two; null for any other text.
 * @param {string} text
 * @returns {bigint | null}
 */
export function parse(text) {
  if (text.length > LONGEST_TEXT) return null;
  const parts = text.split("/");
  if (parts.length === 2) {
    const [numerator, denominator] = parts.map(parse);
    return numerator !== null && denominator ? (numerator * ONE) / denominator : null;
  }
  const match = /^([+-]?)(\d*)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(text.trim().replaceAll("−", "-"));
  if (!match) return null;
  const [, sign, whole, fraction = "", exponent = "0"] = match;
  if (whole + fraction === "") return null;
  const [digits, shift] = [BigInt(sign + whole + fraction), Number(exponent) - fraction.length + PLACES];
  return shift < 0 ? digits / 10n ** BigInt(-shift) : digits * 10n ** BigInt(shift);
}

/**
 * The place of the first digit: 0 for 1 to 9.99…
 * @param {bigint} value
 */
export const exponentOf = (value) => magnitude(value).toString().length - 1 - PLACES;

/**
 * The nearest multiple of 10^exponent.
 * @param {bigint} value
 * @param {number} exponent
 */
export function rounded(value, exponent) {
  const unit = power(Math.max(exponent, -PLACES));
  return floorDivide(value + unit / 2n, unit) * unit;
}

/**
 * @param {bigint} value
 * @param {number} digits
 */
export const significant = (value, digits) => rounded(value, exponentOf(value) + 1 - digits);

/**
 * The product with a double, which is taken to nine places.
 * @param {bigint} value
 * @param {number} factor
 */
export const scaled = (value, factor) => (value * BigInt(Math.round(factor * 1e9))) / 1000000000n;

/**
 * The quotient as a double, to six places.
 * @param {bigint} value
 * @param {bigint} divisor
 */
export const quotient = (value, divisor) => Number((value * 1000000n) / divisor) / 1e6;

/**
 * Every digit, with an exponent if the value is far from 1.
 * @param {bigint} value
 */
export function format(value) {
  if (value === 0n) return "0";
  const [sign, all] = [value < 0n ? "-" : "", magnitude(value).toString()];
  const exponent = all.length - 1 - PLACES;
  let end = all.length;
  while (all[end - 1] === "0") end--;
  const digits = all.slice(0, end);
  const withPoint = (/** @type {number} */ whole) =>
    digits.length > whole ? `${digits.slice(0, whole)}.${digits.slice(whole)}` : digits.padEnd(whole, "0");
  if (exponent < -5 || exponent > 6) return `${sign}${withPoint(1)}e${exponent}`;
  return sign + (exponent < 0 ? `0.${"0".repeat(-1 - exponent)}${digits}` : withPoint(exponent + 1));
}

/**
 * As `format`, for the eye.
 * @param {bigint} value
 */
export const pretty = (value) => format(value).replaceAll("-", "−");
