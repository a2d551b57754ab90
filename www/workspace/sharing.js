// A link that holds a problem, in a dialog.

import { packLink } from "../../pkg/workspace.js";
import { find, onClick, setText } from "./dom.js";
import { tell } from "./notice.js";

const link = find("#link", HTMLInputElement);
const copied = find("#copied", HTMLElement);

/** @param {string} text */
export function share(text) {
  const fragment = packLink(text);
  if (fragment === undefined) {
    tell("This problem is too large for a link. Save it as a file instead.");
    return;
  }
  link.value = `${location.origin}${location.pathname}#${fragment}`;
  setText(copied, "");
  find("#share-dialog", HTMLDialogElement).showModal();
  link.focus();
  link.select();
}

async function copy() {
  link.select();
  try {
    await navigator.clipboard.writeText(link.value);
    setText(copied, "Copied.");
  } catch {
    setText(copied, "The browser does not allow that. The link is selected, so copy it by hand.");
  }
}

onClick("#copy", copy);
