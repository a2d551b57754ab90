// A slider for each number that gives a parameter its value. Moving one rewrites the text.

import { find, make } from "./dom.js";

/** @typedef {import("../../pkg/workspace.js").Slider} Slider */

/** A slider has between a tenth of this many steps and this many. */
const MOST_STEPS = 400;

/** @param {number} value */
const short = (value, digits = 12) => {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
};

class Row {
  #input = make("input");
  #shown = make("span");
  /** @type {Slider | undefined} */
  #slider;
  #isMoving = false;

  /**
   * @param {string} label
   * @param {(slider: Slider, digits: string) => void} onMoved
   */
  constructor(label, onMoved) {
    this.#input.type = "range";
    this.#input.ariaLabel = label;
    this.element = make("label", make("span", label), this.#input, this.#shown);
    this.element.title = label;
    this.#input.addEventListener("input", () => {
      if (this.#slider) {
        const { least = -Infinity, most = Infinity } = this.#slider;
        const value = Number(short(this.#input.valueAsNumber));
        this.#isMoving = true;
        onMoved(this.#slider, value < least ? String(least) : value > most ? String(most) : short(value));
        this.#isMoving = false;
      }
    });
    // One that is let go at its far end gets room to go further.
    this.#input.addEventListener("change", () => {
      const value = this.#slider?.value ?? 0;
      if (value !== 0 && [this.#input.min, this.#input.max].includes(this.#input.value)) {
        this.#centreOn(value);
      }
    });
  }

  /** @param {Slider} slider */
  show(slider) {
    if (!this.#isMoving && slider.value !== this.#slider?.value) {
      this.#centreOn(slider.value);
    }
    this.#slider = slider;
    this.#shown.textContent = short(slider.value, 4);
    this.#input.ariaValueText = short(slider.value);
    this.#input.value = String(slider.value);
  }

  /** From zero to about twice the value. @param {number} value */
  #centreOn(value) {
    const reach = Math.min(2 * Math.abs(value), Number.MAX_VALUE / 2) || 1;
    const step = 10 ** Math.ceil(Math.log10(reach / MOST_STEPS));
    const end = Math.ceil(reach / step) * step;
    this.#input.min = short(value > 0 ? 0 : -end);
    this.#input.max = short(value < 0 ? 0 : end);
    this.#input.step = short(step);
    this.#input.value = String(value);
  }

  /** @param {boolean} isEnabled */
  enable(isEnabled) {
    // A value such as zero can itself be the fault, and the slider must be able to leave it.
    if (this.#isMoving && !isEnabled) {
      return;
    }
    this.#input.disabled = !isEnabled;
  }

  /** Follows its own number while the text cannot be read. @param {string} digits */
  rewritten(digits) {
    if (this.#slider) {
      this.show({ ...this.#slider, value: Number(digits), end: this.#slider.start + digits.length });
    }
  }
}

export class Sliders {
  #list = find("#sliders", HTMLElement);
  /** @type {Map<string, Row>} */
  #rows = new Map();
  #onMoved;

  /** @param {(slider: Slider, digits: string) => void} onMoved */
  constructor(onMoved) {
    this.#onMoved = onMoved;
  }

  /** @param {Slider[]} sliders */
  show(sliders) {
    const rows = new Map(sliders.map(({ label }) => [label, this.#rows.get(label) ?? this.#makeRow(label)]));
    // Putting an element back would take the pointer and the focus from it.
    if ([...rows.keys()].join() !== [...this.#rows.keys()].join()) {
      this.#list.replaceChildren(...Array.from(rows.values(), (row) => row.element));
    }
    this.#rows = rows;
    for (const slider of sliders) {
      rows.get(slider.label)?.show(slider);
      rows.get(slider.label)?.enable(true);
    }
  }

  /** While the text has a fault, the places of its numbers are not known. */
  disable() {
    this.#rows.forEach((row) => row.enable(false));
  }

  /** @param {string} label */
  #makeRow(label) {
    const row = new Row(label, (slider, digits) => {
      row.rewritten(digits);
      this.#onMoved(slider, digits);
    });
    return row;
  }
}
