// One message over the text, which stays until it is closed.

import { find, onClick, setText } from "./dom.js";

const notice = find("#notice", HTMLElement);

/** @param {string} message */
export function tell(message) {
  notice.hidden = false;
  setText(find("#notice span", HTMLElement), message);
}

export function dismiss() {
  notice.hidden = true;
}

onClick("#notice button", dismiss);
