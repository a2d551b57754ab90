// The text area, with numbers beside its lines and a mark on the faulty one.

import { find, make, setText } from "./dom.js";

/** @typedef {import("../../pkg/workspace.js").Fault} Fault */

/** Lines beyond these have no numbers, as an element for each would hold the page up. */
const MOST_NUMBERED = 3000;

export class Editor {
  #area = find("#equations", HTMLTextAreaElement);
  /** The same text, unseen, behind the area. It gives the area its height. */
  #lines = find("#lines", HTMLElement);
  #complaint = find("#fault button", HTMLButtonElement);
  /** Where the fault is in the text. */
  #faultOffset = 0;

  /** @param {() => void} onTyped */
  constructor(onTyped) {
    this.#area.addEventListener("input", onTyped);
    this.#complaint.addEventListener("click", () => {
      this.#area.setSelectionRange(this.#faultOffset, this.#faultOffset);
      this.focus();
      this.#lines.querySelector(".faulty")?.scrollIntoView({ block: "nearest" });
    });
  }

  get text() {
    return this.#area.value;
  }

  set text(text) {
    this.#area.value = text;
    find(".paper", HTMLElement).scrollTop = 0;
  }

  focus() {
    this.#area.focus();
  }

  /**
   * @param {number} start
   * @param {number} end
   * @param {string} text
   */
  replace(start, end, text) {
    this.#area.setRangeText(text, start, end, "preserve");
  }

  /** @param {Fault | undefined} fault */
  show(fault) {
    const lines = this.text.split("\n");
    const rows = lines.slice(0, MOST_NUMBERED).map((line) => make("div", line));
    const rest = lines.length > MOST_NUMBERED ? [`${lines.slice(MOST_NUMBERED).join("\n")}\n`] : [];
    if (fault) {
      const line = lines[fault.line - 1] ?? "";
      const before = Array.from(line).slice(0, fault.column - 1).join("");
      const [blamed] = /^([\p{L}\p{N}_']+|.?)/u.exec(line.slice(before.length)) ?? [""];
      rows[fault.line - 1]?.replaceChildren(before, make("mark", blamed), line.slice(before.length + blamed.length));
      rows[fault.line - 1]?.classList.add("faulty");
      this.#faultOffset = lines.slice(0, fault.line - 1).reduce((sum, above) => sum + above.length + 1, before.length);
    }
    this.#lines.replaceChildren(...rows, ...rest);
    this.#area.ariaInvalid = fault ? "true" : null;
    this.#complaint.hidden = !fault;
    find("#saved", HTMLElement).hidden = Boolean(fault);
    setText(this.#complaint, fault ? `Line ${fault.line}: ${fault.cause}` : "");
  }
}
