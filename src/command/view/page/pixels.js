// The server's pictures are made for white paper. These fit them to the page.

/** @param {Blob} png */
async function decoded(png) {
  const image = await createImageBitmap(png);
  const canvas = new OffscreenCanvas(image.width, image.height);
  const context = /** @type {OffscreenCanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  context.drawImage(image, 0, 0);
  image.close();
  return context.getImageData(0, 0, canvas.width, canvas.height);
}

/**
 * White becomes clear, and red stays red. On a dark page, black becomes white.
 * @param {Blob} png
 * @param {boolean} isDark
 */
export async function proofImage(png, isDark) {
  const image = await decoded(png);
  const { data } = image;
  for (let k = 0; k < data.length; k += 4) {
    if (data[k + 1] > 128) data[k + 3] = 0;
    else if (isDark && data[k] < 128) data.fill(255, k, k + 3);
  }
  return createImageBitmap(image);
}

/** Each colour of the dark theme has a channel below this. */
const WHITISH = 165;

/**
 * The ring around a missing point is filled with white, which on a dark page would look like a dot.
 * @param {Blob} png
 * @param {boolean} isDark
 */
export async function figureImage(png, isDark) {
  if (!isDark) return createImageBitmap(png);
  const image = await decoded(png);
  const { data } = image;
  for (let k = 0; k < data.length; k += 4) {
    if (data[k + 3] > 200 && Math.min(data[k], data[k + 1], data[k + 2]) > WHITISH) data[k + 3] = 0;
  }
  return createImageBitmap(image);
}

/** A glint fades into its surface, so no pixel around it is darker than this. */
const PALE = 215;

/**
 * The background becomes clear, and the pixels along it lose the white that was mixed into them.
 * @param {Blob} png
 */
export async function surfaceImage(png) {
  const image = await decoded(png);
  const { data, width, height } = image;
  const lightness = new Uint8Array(width * height).map((_, k) => Math.min(data[4 * k], data[4 * k + 1], data[4 * k + 2]));
  const isSeen = new Uint8Array(lightness.length);
  const steps = [-1, 1, -width, width];
  for (let seed = 0; seed < lightness.length; seed++) {
    if (lightness[seed] < 255 || isSeen[seed]) continue;
    const [white, rim] = [[seed], /** @type {number[]} */ ([])];
    isSeen[seed] = 1;
    for (const k of white) {
      for (const step of steps) {
        if (lightness[k + step] < 255) rim.push(k + step);
        if (lightness[k + step] !== 255 || isSeen[k + step]) continue;
        isSeen[k + step] = 1;
        white.push(k + step);
      }
    }
    if (seed > 0 && rim.every((k) => lightness[k] > PALE)) continue;
    for (const k of white) data[4 * k + 3] = 0;
    for (const k of rim) {
      const inner = steps.reduce((darkest, step) => (lightness[k + step] < lightness[darkest] ? k + step : darkest), k);
      data.copyWithin(4 * k, 4 * inner, 4 * inner + 3);
      data[4 * k + 3] = (255 * (255 - lightness[k])) / (255 - lightness[inner]);
    }
  }
  return createImageBitmap(image);
}
