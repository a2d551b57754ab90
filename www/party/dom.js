// Finding and changing elements.

import { find } from "../workspace/dom.js";

export { find, make, onClick } from "../workspace/dom.js";

/**
 * Leaves the same text alone, so that a screen reader does not say it again.
 * @param {string | Element} target An element, or its selector.
 * @param {string} text Never markup.
 */
export function write(target, text) {
  const element = typeof target === "string" ? find(target, Element) : target;
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * @param {string} css A button's.
 * @param {boolean} isPressed
 */
export function press(css, isPressed) {
  find(css, HTMLButtonElement).setAttribute("aria-pressed", String(isPressed));
}

/** @param {string} text */
export function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
