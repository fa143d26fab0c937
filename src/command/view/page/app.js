// Joins the parts: the rows, the plane or space that shows them, the address, and the buttons.

import { decode, encode, parseBox, stateOf } from "./address.js";
import { isCoordinate, isSpan } from "./camera.js";
import { format, parse } from "./decimal.js";
import { byId, made, notify, setText } from "./dom.js";
import { downloadFigure, downloadSurface, plotCommand, surfaceCommand } from "./downloads.js";
import { EXAMPLES } from "./examples.js";
import { History } from "./history.js";
import { Plane } from "./plane.js";
import { asJson, failures, insist, messageOf, post } from "./requests.js";
import { MOST_ROWS, Sheet } from "./sheet.js";
import { Space } from "./space.js";
import { LIGHT, theme, watchTheme } from "./theme.js";

/** @import { State } from "./address.js" */
/** @import { Theme } from "./theme.js" */

/** While a state is put in place, its parts are no steps of the history. */
let isLoading = false;

const steps = new History(loadAddress);
const sheet = new Sheet({ edit: record, show, frame, repaint: () => plane.repaint() });
const plane = new Plane((isGliding) => record("moving", isGliding), showStatus);
const space = new Space(() => record("moving"), showStatus);

const stage = () => (space.element.hidden ? plane : space);

function address() {
  const { centre, span } = plane.camera;
  return encode({ rows: sheet.state, centre, span, pose: space.pose, isProof: byId("proof").checked, hasMarks: byId("has-marks").checked });
}

/**
 * @param {string} gesture
 * @param {boolean} isUnbroken
 */
function record(gesture, isUnbroken = gesture.startsWith("typing")) {
  if (!isLoading) steps.record(gesture, address(), isUnbroken);
}

/** @param {() => void} change */
function unrecorded(change) {
  isLoading = true;
  change();
  isLoading = false;
}

/**
 * @param {State} state
 * @param {boolean} mayMoveView whether a plotting call in it sets the view
 */
function load({ rows, centre, span, pose, isProof, hasMarks }, mayMoveView) {
  [byId("proof").checked, byId("has-marks").checked] = [isProof, hasMarks];
  unrecorded(() => {
    sheet.load(rows, mayMoveView);
    plane.moveTo(centre, span);
    space.moveTo(pose);
  });
}

function loadAddress() {
  notify("");
  try {
    if (location.hash.length > 1) return load(decode(location.hash), !/[#&](span|box)=/.test(location.hash));
    load(stateOf(start.sources.length ? start.sources.slice(0, MOST_ROWS) : EXAMPLES[0].rows), true);
    if (start.sources.length > MOST_ROWS) notify(`Only the first ${MOST_ROWS} relations are shown.`);
    steps.amend(address());
  } catch (error) {
    load(stateOf([]), false);
    notify(`This link is damaged: ${messageOf(error)}.`);
  }
}

/** @param {string} window of a plotting call */
function frame(window) {
  const [flat, solid] = [2, 3].map((dimensions) => parseBox(window, dimensions));
  unrecorded(() => {
    if (solid) space.moveTo({ box: solid, clip: "box" });
    if (!flat) return;
    plane.camera.fit(flat);
    plane.moveTo(plane.camera.centre, plane.camera.span);
  });
  if (flat || solid) steps.amend(address());
  else notify("The call's ranges are beyond what the viewer can show.");
}

/**
 * The rows that are to be drawn.
 * @param {"curve" | "surface"} kind
 * @param {Theme} colorTheme
 */
function drawn(kind, colorTheme) {
  return sheet.rows.flatMap((row) => {
    const { formula } = row.reading;
    return formula && row.reading.kind === kind && !row.isHidden ? [{ row, formula, number: row.number, color: colorTheme.colors[row.color] }] : [];
  });
}

/** @type {(...choice: Parameters<typeof drawn>) => import("./downloads.js").Layers} */
const layers = (kind, colorTheme) => drawn(kind, colorTheme).map(({ formula, color }) => ({ ...formula, color }));

function show() {
  sheet.render();
  // The paler colours of the dark theme would wash the shading out.
  const surfaces = layers("surface", LIGHT);
  const isSpace = surfaces.length > 0;
  const curves = isSpace ? [] : drawn("curve", theme());
  [plane.element.hidden, space.element.hidden] = [isSpace, !isSpace];
  document.body.dataset.stage = isSpace ? "space" : "plane";
  for (const row of sheet.rows) {
    const curve = curves.find((curve) => curve.row === row);
    row.layer.show(curve ? { formula: curve.formula, color: byId("proof").checked ? null : curve.color, isDark: theme().isDark } : null);
  }
  const marked = byId("has-marks").checked ? curves.map(({ formula, number, color }) => ({ formula, number, color })) : [];
  plane.show(curves.map(({ row }) => row.layer), marked);
  space.show(surfaces);
}

function showStatus() {
  const isBusy = sheet.isBusy || stage().isBusy;
  byId("stage").ariaBusy = String(isBusy);
  setText(byId("status"), failures.count > 0 ? "No answer from zeroset. Trying again…" : stage() === space ? space.fault : "");
  for (const row of sheet.rows) {
    const isCovered = stage() === space && row.reading.kind === "curve" && !row.isHidden && !row.reading.defines;
    const timeout = row.layer.isTimedOut ? "The time ran out in places. They are paler, and red where undecided." : "";
    row.setNote(isCovered ? "Hide the surfaces to see this in the plane." : row.layer.fault || timeout);
  }
  byId("clip").checked = space.pose.clip === "box";
  if (document.activeElement?.matches("#place input")) return;
  [byId("x").value, byId("y").value, byId("span").value] = [...plane.camera.centre, plane.camera.span].map(format);
}

/** @param {SubmitEvent} event */
function goToPlace(event) {
  event.preventDefault();
  const [x, y, span] = ["x", "y", "span"].map((id) => parse(byId(id).value));
  if (x === null || y === null || ![x, y].every(isCoordinate)) return notify("Each coordinate is a number such as -1.5, 1/3 or 2e-40, up to 1e100.");
  if (span === null || !isSpan(span)) return notify("The span is a number from 1e-600 to 1e90.");
  notify("");
  plane.element.focus();
  plane.moveTo([x, y], span);
}

function loadExample() {
  const { name, rows, span = "", box = "" } = EXAMPLES[Number(byId("examples").value)];
  const state = stateOf(rows);
  byId("examples").value = "";
  notify("");
  load({ ...state, span: parse(span) ?? state.span, pose: { ...state.pose, box: parseBox(box, 3) ?? state.pose.box } }, true);
  record(name);
}

/** @param {string} text */
function copy(text) {
  // If the browser refuses, the text is there and selected.
  Object.assign(byId("copied"), { value: text, hidden: false }).select();
  navigator.clipboard?.writeText(text).then(() => setText(byId("copy-note"), "Copied."), () => {});
}

/** @param {string} format */
function download(format) {
  byId("share").hidePopover();
  if (stage() === space) downloadSurface(space.scene, format);
  else if (layers("curve", LIGHT).length > 0) downloadFigure(layers("curve", LIGHT), plane.camera, format);
  else notify("Nothing is drawn yet.");
}

function listenToButtons() {
  byId("zoom-in").onclick = () => stage().zoom(1);
  byId("zoom-out").onclick = () => stage().zoom(-1);
  byId("home").onclick = () => stage().home();
  byId("place").onsubmit = goToPlace;
  byId("dismiss").onclick = () => notify("");
  byId("clip").onchange = () => space.moveTo({ clip: byId("clip").checked ? "box" : "sphere" });
  for (const id of ["proof", "has-marks"]) {
    byId(id).onchange = () => {
      show();
      record(`${id} ${byId(id).checked}`);
    };
  }
  byId("examples").append(...EXAMPLES.map(({ name }, value) => made("option", { value }, name)));
  byId("examples").onchange = loadExample;
  byId("open-help").onclick = () => document.querySelector("dialog")?.showModal();
  byId("close-help").onclick = () => document.querySelector("dialog")?.close();
  byId("skip").onclick = () => stage().element.focus();
  byId("share").ontoggle = () => {
    byId("copied").hidden = true;
    setText(byId("copy-note"), "");
  };
  for (const button of byId("formats").querySelectorAll("button")) button.onclick = () => download(button.value);
  byId("copy-link").onclick = () => copy(new URL(address(), location.href).href);
  byId("copy-command").onclick = () => {
    if (stage() === space) copy(surfaceCommand(space.scene, start.arguments));
    else copy(plotCommand(layers("curve", LIGHT), plane.camera, byId("proof").checked, start.arguments));
  };
}

failures.onChange = showStatus;
watchTheme(byId("theme"), show);
/** @type {{sources: string[], arguments: string[]}} */
const start = await insist(async () => asJson(await post("start", { milliseconds: 100 })));
listenToButtons();
loadAddress();
