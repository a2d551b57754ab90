// The time plot and the phase plot, and the choice of their states.

import { find } from "./dom.js";

/** @typedef {import("../../pkg/workspace.js").Answer} Answer */
/** @typedef {import("../../pkg/workspace.js").Summary} Summary */

const TIME = -1;

export class Plots {
  #choices = ["#time-up", "#phase-across", "#phase-up"].map((css) => find(css, HTMLSelectElement));
  #places = ["#time-plot .plot", "#phase-plot .plot"].map((css) => find(css, HTMLElement));
  /** @type {Map<HTMLSelectElement, string>} The names that the user picked, which outlast edits. */
  #picked = new Map();
  /** @type {Answer | undefined} */
  #answer;
  /** @type {string[]} */
  #states = [];
  #isDrawingDue = false;

  constructor() {
    const observer = new ResizeObserver(() => this.#drawSoon());
    this.#places.forEach((place) => observer.observe(place));
    for (const choice of this.#choices) {
      choice.addEventListener("change", () => {
        this.#picked.set(choice, choice.value);
        this.#keepPhaseAxesApart(choice);
        this.#drawSoon();
      });
    }
  }

  /**
   * @param {Answer} answer It is freed when the next comes.
   * @param {Summary} summary
   */
  show(answer, { states, axes }) {
    this.#answer?.free();
    this.#answer = answer;
    const hasNewStates = JSON.stringify(states) !== JSON.stringify(this.#states);
    this.#states = states;
    for (const [index, choice] of this.#choices.entries()) {
      if (hasNewStates) {
        choice.replaceChildren(...states.map((name) => new Option(name, name)));
      }
      const picked = states.indexOf(this.#picked.get(choice) ?? "");
      const state = picked >= 0 ? picked : (axes[index] ?? 0);
      if (choice.selectedIndex !== state) {
        choice.selectedIndex = state;
      }
    }
    this.#keepPhaseAxesApart(this.#choices[this.#picked.has(this.#choices[2]) ? 2 : 1]);
    find("#phase-plot", HTMLElement).hidden = states.length < 2;
    this.#drawSoon();
  }

  clear() {
    this.#answer?.free();
    this.#answer = undefined;
    this.#picked.clear();
    this.#places.forEach((place) => place.replaceChildren());
  }

  /** @returns {string | undefined} Both plots and the verdict, as a file of SVG. */
  figure() {
    return this.#answer?.figure(Int32Array.from(this.#views().flat()));
  }

  /** @param {HTMLSelectElement} kept */
  #keepPhaseAxesApart(kept) {
    const [, across, up] = this.#choices;
    if (across.selectedIndex === up.selectedIndex && this.#states.length > 1) {
      const other = kept === up ? across : up;
      other.selectedIndex = other.selectedIndex === 0 ? 1 : 0;
    }
  }

  #views() {
    const [timeUp, across, up] = this.#choices.map((choice) => choice.selectedIndex);
    return this.#states.length < 2 ? [[TIME, timeUp]] : [[TIME, timeUp], [across, up]];
  }

  #drawSoon() {
    if (!this.#isDrawingDue) {
      this.#isDrawingDue = true;
      requestAnimationFrame(() => this.#draw());
    }
  }

  #draw() {
    this.#isDrawingDue = false;
    for (const [index, [across, up]] of this.#views().entries()) {
      const place = this.#places[index];
      // The writer of the SVG escapes every name.
      place.innerHTML = this.#answer?.panel(across, up, place.clientWidth, place.clientHeight) ?? "";
    }
  }
}
