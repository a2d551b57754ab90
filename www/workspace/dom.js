// Finding and making elements.

/**
 * @template {Element} T
 * @param {string} css
 * @param {new () => T} kind
 * @returns {T}
 */
export function find(css, kind) {
  const element = document.querySelector(css);
  if (!(element instanceof kind)) {
    throw new TypeError(`the page has no ${css}`);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} children Strings are text, never markup.
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * @param {string} text
 * @returns {(Node | string)[]} Its parts, of which those between backticks are set as code.
 */
export function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 0 ? part : make("code", part)));
}

/**
 * Leaves the same text alone, so that a screen reader does not say it again.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  const content = make("span", ...withCode(text));
  if (element.textContent !== content.textContent) {
    element.replaceChildren(...content.childNodes);
  }
}

/**
 * @param {string} css
 * @param {() => unknown} action
 */
export function onClick(css, action) {
  find(css, HTMLElement).addEventListener("click", action);
}

/**
 * @param {string} name
 * @param {string} type
 * @param {string} text
 */
export function download(name, type, text) {
  const link = make("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
