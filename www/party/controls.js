// The controls under the map.

import { find, onClick, press, write } from "./dom.js";

/** @import { Order, View } from "./messages.js" */

const HAS_KEYS = matchMedia("(pointer: fine)").matches;
const HINTS = {
  steer: HAS_KEYS ? "Press where to go, or use the arrow keys." : "Press or drag where it should go.",
  waypoints: HAS_KEYS ? "Click to add one, or use the arrows and Enter." : "Tap the map to add a waypoint.",
  full: "The route is full. Undo or clear it.",
};

export class Controls {
  /** @type {"steer" | "waypoints"} What a press on the map does. */
  mode = "steer";
  #guard = find("#guard", HTMLInputElement);
  #isRouteFull = false;

  /** @param {(order: Order) => void} order */
  constructor(order) {
    onClick("#steer", () => this.#setMode("steer"));
    onClick("#waypoints", () => this.#setMode("waypoints"));
    onClick("#undo", () => order({ steer: "undo" }));
    onClick("#stop", () => order({ steer: "stop" }));
    onClick("#hosts-route", () => order({ steer: "hostsRoute" }));
    this.#guard.addEventListener("click", (event) => {
      order({ guard: this.#guard.checked });
      // The switch moves only once the guard has.
      event.preventDefault();
    });
    this.#showMode();
  }

  /** @param {View} view */
  show({ status, flight }) {
    const isAtTheHelm = status.condition === "flying" || status.condition === "paused";
    find("#undo", HTMLButtonElement).disabled = !(isAtTheHelm && flight?.mayUndo);
    find("#stop", HTMLButtonElement).disabled = !isAtTheHelm;
    find("#hosts-route", HTMLButtonElement).disabled = !isAtTheHelm;
    this.#guard.checked = flight?.guard.isOn ?? false;
    this.#guard.disabled = !(isAtTheHelm && flight?.guard.maySwitch);
    write("#guard-state", flight?.guard.sentence ?? "");
    this.#isRouteFull = flight?.isRouteFull ?? false;
    this.#showMode();
  }

  /** @param {"steer" | "waypoints"} mode */
  #setMode(mode) {
    this.mode = mode;
    this.#showMode();
  }

  #showMode() {
    press("#steer", this.mode === "steer");
    press("#waypoints", this.mode === "waypoints");
    write("#hint", HINTS[this.mode === "waypoints" && this.#isRouteFull ? "full" : this.mode]);
  }
}
