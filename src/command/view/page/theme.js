// Light and dark. The page's own colours are in style.css; these are for the canvases.

/** None is red, which means undecided. */
export const COLOR_NAMES = ["blue", "orange", "green", "purple", "teal", "brown", "pink", "olive"];

export const LIGHT = {
  isDark: false,
  paper: "#ffffff",
  faintLine: "#f0f2f5",
  line: "#d8dce3",
  axis: "#59616e",
  number: "#4a525e",
  colors: ["#1f6fb4", "#e8820c", "#239a4b", "#8e54c4", "#12a5b5", "#8c5a3c", "#d95fae", "#9a9a18"],
};

/** @typedef {typeof LIGHT} Theme */

/** @type {Theme} */
const DARK = {
  isDark: true,
  paper: "#14171c",
  faintLine: "#1c2027",
  line: "#2e343e",
  axis: "#8d96a5",
  number: "#aab2bf",
  colors: ["#5fb0f5", "#ffa940", "#4fcf7e", "#bb8df0", "#3fd3e0", "#c99b78", "#f78fd0", "#cfcf4f"],
};

const system = matchMedia("(prefers-color-scheme: dark)");

/** @type {string | null} */
let chosen = null;
try {
  chosen = localStorage.getItem("theme");
} catch {
  // Storage may be forbidden.
}

export const theme = () => ((chosen ? chosen === "dark" : system.matches) ? DARK : LIGHT);

/**
 * Follows the system until the `button` chooses the other theme.
 * @param {HTMLElement} button
 * @param {() => void} onChange
 */
export function watchTheme(button, onChange) {
  const apply = () => {
    document.documentElement.dataset.theme = theme().isDark ? "dark" : "light";
    button.ariaPressed = String(theme().isDark);
    onChange();
  };
  system.onchange = apply;
  button.onclick = () => {
    chosen = theme().isDark !== system.matches ? null : theme().isDark ? "light" : "dark";
    apply();
    try {
      localStorage.setItem("theme", chosen ?? "");
    } catch {
      // The choice then lasts as long as the page.
    }
  };
  apply();
}
