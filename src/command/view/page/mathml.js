// The server's MathML is copied element by element, so that nothing but mathematics can come of it.

const NAMESPACE = "http://www.w3.org/1998/Math/MathML";

const ELEMENTS = new Set("math mrow mi mn mo mtext mspace mfrac msqrt mroot msub msup msubsup mover mtable mtr mtd".split(" "));
const ATTRIBUTES = new Set("mathvariant stretchy symmetric accent lspace rspace width displaystyle".split(" "));

/**
 * @param {Node} node
 * @returns {(Node | string)[]}
 */
function copied(node) {
  if (node instanceof Text) return [node.data];
  if (!(node instanceof Element) || !ELEMENTS.has(node.localName)) return [];
  const copy = document.createElementNS(NAMESPACE, node.localName);
  for (const { name, value } of node.attributes) if (ATTRIBUTES.has(name)) copy.setAttribute(name, value);
  copy.append(...[...node.childNodes].flatMap(copied));
  return [copy];
}

/** @param {string} markup a `math` element */
export const typeset = (markup) => copied(new DOMParser().parseFromString(markup, "application/xml").documentElement);
