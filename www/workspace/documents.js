// Which problem is open: an example, one from a link or a file, or one of the user's own.
//
// Whatever is edited becomes the user's own, and opening another never replaces it.

import { decodeFile, gallery, maxFileBytes, unpackLink } from "../../pkg/workspace.js";
import { find, make, onClick, setText } from "./dom.js";
import { dismiss, tell } from "./notice.js";
import { Shelf } from "./shelf.js";

const LONGEST_TITLE = 48;
const NOT_SAVED = "This cannot be autosaved, as the browser’s storage is full or blocked. Use Save to keep it as a file.";

/** Its first comment, or else its first line. @param {string} text */
export function titleOf(text) {
  const [line = ""] = /\S.*/.exec(text) ?? [];
  const letters = Array.from(line.replace(/^(#|%|\/\/)+\s*/, "").slice(0, 200).trim() || "Untitled");
  return letters.slice(0, LONGEST_TITLE).join("") + (letters.length > LONGEST_TITLE ? "…" : "");
}

export class Documents {
  #shelf = new Shelf();
  #examples = new Map(gallery());
  #menu = find("#problems", HTMLSelectElement);
  #onOpened;
  /** @type {import("./shelf.js").Entry | undefined} The open problem, if it is the user's own. */
  #own;
  /** The name of the open example, if it is one. */
  #example = "";
  #text = "";

  /** @param {(text: string) => void} onOpened */
  constructor(onOpened) {
    this.#onOpened = onOpened;
    this.#menu.addEventListener("change", () => this.#openChoice(this.#menu.value));
    onClick("#delete", () => this.#delete());
    addEventListener("hashchange", () => this.#openLink());
    addEventListener("storage", () => this.#render());
    addEventListener("beforeunload", (event) => this.#shelf.hasUnsaved && event.preventDefault());
  }

  /** Opens what the address names, or else what this tab had open, or else what was saved last. */
  openFirst() {
    if (this.#openLink()) {
      return;
    }
    const example = new URLSearchParams(location.search).get("example");
    const own = this.#shelf.find(history.state?.key ?? "") ?? this.#shelf.list()[0];
    const [firstExample] = this.#examples.keys();
    const isKnown = example !== null && this.#examples.has(example);
    const hadDamagedLink = location.hash.length > 1;
    this.#openChoice(isKnown ? example : (own?.key ?? firstExample));
    if (hadDamagedLink) {
      tellOfDamagedLink();
    } else if (example !== null && !isKnown) {
      tell(`There is no example “${example}”.`);
    }
  }

  openBlank() {
    this.#open("", {});
  }

  /** @param {File} file */
  async openFile(file) {
    try {
      const bytes = await file.slice(0, maxFileBytes() + 1).arrayBuffer();
      const text = decodeFile(new Uint8Array(bytes));
      const own = this.#shelf.list().find((entry) => entry.text === text) ?? this.#shelf.save(text);
      this.#open(text, { own });
    } catch (error) {
      tell(`${file.name} cannot be opened: ${error instanceof Error ? error.message : error}.`);
    }
  }

  /** @param {string} text What the user has made of the open problem. */
  edit(text) {
    const before = this.#own;
    const wasSaved = !before || this.#shelf.isSaved(before.key);
    this.#text = text;
    this.#example = "";
    // Clearing the text starts a new problem, and so cannot wipe the last one out.
    this.#own = text.trim() === "" ? undefined : this.#shelf.save(text, before);
    if (this.#own?.key !== before?.key || location.hash || location.search) {
      this.#noteInAddress();
    }
    const isSaved = !this.#own || this.#shelf.isSaved(this.#own.key);
    if (wasSaved && !isSaved) {
      tell(NOT_SAVED);
    } else if (isSaved && !wasSaved) {
      dismiss();
    }
    this.#render();
  }

  /** @returns {boolean} Whether the address has a link that could be read. */
  #openLink() {
    const fragment = location.hash.slice(1);
    const text = fragment ? unpackLink(fragment) : undefined;
    if (text !== undefined) {
      this.#open(text, { isLink: true });
    } else if (fragment) {
      tellOfDamagedLink();
    }
    return text !== undefined;
  }

  /** @param {string} choice An example's name, or the key of one of the user's own. */
  #openChoice(choice) {
    const example = this.#examples.get(choice);
    const own = this.#shelf.find(choice);
    if (example !== undefined) {
      this.#open(example, { example: choice });
    } else if (own) {
      this.#open(own.text, { own });
    }
  }

  /**
   * @param {string} text
   * @param {{own?: import("./shelf.js").Entry, example?: string, isLink?: boolean}} source
   */
  #open(text, { own, example = "", isLink = false }) {
    this.#text = text;
    this.#own = own;
    this.#example = example;
    if (!isLink) {
      this.#noteInAddress();
    }
    dismiss();
    if (own && !this.#shelf.isSaved(own.key)) {
      tell(NOT_SAVED);
    }
    this.#render();
    this.#onOpened(text);
  }

  #delete() {
    if (this.#own && confirm(`Delete “${titleOf(this.#text)}” from this browser?`)) {
      this.#shelf.remove(this.#own.key);
      this.openBlank();
    }
  }

  /** So that a reload comes back to the same problem. */
  #noteInAddress() {
    const query = this.#example ? `?example=${this.#example}` : "";
    history.replaceState({ key: this.#own?.key }, "", location.pathname + query);
  }

  #render() {
    const date = new Intl.DateTimeFormat(undefined, { dateStyle: "short", timeStyle: "short" });
    const yours = make("optgroup");
    yours.label = "Yours";
    for (const { key, text, savedMs } of this.#shelf.list()) {
      yours.append(new Option(titleOf(text) + (savedMs ? ` · ${date.format(savedMs)}` : ""), key));
    }
    const examples = make("optgroup", ...Array.from(this.#examples, ([name, text]) => new Option(titleOf(text), name)));
    examples.label = "Examples";
    this.#menu.replaceChildren(examples, ...(yours.hasChildNodes() ? [yours] : []));
    this.#menu.value = this.#own?.key ?? this.#example;
    if (this.#menu.selectedIndex < 0) {
      this.#menu.prepend(new Option(titleOf(this.#text), "", true, true));
    }
    const saved = this.#own && (this.#shelf.isSaved(this.#own.key) ? "Saved in this browser." : "Not saved.");
    setText(find("#saved", HTMLElement), saved ?? "Change any line, or move a slider.");
    find("#delete", HTMLElement).hidden = !this.#own;
  }
}

function tellOfDamagedLink() {
  tell("That link cannot be opened. It is damaged or cut short, or from a newer Reachbox.");
}
