// The menu of examples. The first is shown when there is nothing else.

/** @type {{name: string, rows: string[], span?: string, box?: string}[]} */
export const EXAMPLES = [
  { name: "A trifolium", rows: ["(x^2 + y^2)^2 = 2x^3 - 6x y^2"] },
  { name: "Elliptic curves, with sliders", rows: ["y^2 = x^3 + a x + b", "a = -1", "b = 0.5"] },
  { name: "Intersections", rows: ["y = sin(3x)", "x^2 + 2y^2 = 3"] },
  { name: "A function and its tangent", rows: ["f(x) = x^3/3 - x", "y = f(a) + (a^2 - 1)(x - a)", "a = 1.3"], span: "6" },
  { name: "Regions", rows: ["1 < x^2 + y^2 < 4 and y > sin(3x)", "|x| + |y| <= 1"] },
  { name: "An isolated point", rows: ["y^2 = x^3 - x^2"] },
  { name: "Waves", rows: ["sin(x^2 + y^2) = cos(x y)"], span: "10" },
  { name: "A polar rose", rows: ["r = 2cos(k theta)", "k = 4"] },
  { name: "A parametric curve", rows: ["(2sin(3t), 2sin(4t))"] },
  { name: "A complex lemniscate", rows: ["z = x + i y", "|z^3 - 1| <= c", "c = 1"] },
  { name: "Surface: a torus", rows: ["(x^2 + y^2 + z^2 + 1.3^2 - a^2)^2 = 4 * 1.3^2 (x^2 + y^2)", "a = 0.4"] },
  { name: "Surface: a tangle cube", rows: ["x^4 - 5x^2 + y^4 - 5y^2 + z^4 - 5z^2 + 11.8 = 0"], box: "-3.8,3.8,-3.8,3.8,-3.8,3.8" },
  { name: "Surface: a gyroid", rows: ["sin(x) cos(y) + sin(y) cos(z) + sin(z) cos(x) = 0"], box: "-6,6,-6,6,-6,6" },
];
