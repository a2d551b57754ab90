// What presses, drags, pinches and keys on the map do.

import { clamp } from "./camera.js";

/** @import { Pixel } from "./camera.js" */
/** @import { Controls } from "./controls.js" */
/** @import { SeatMap } from "./map.js" */
/** @import { Place, Steering } from "./messages.js" */

/** A press that moves less than this many pixels is a tap. */
const TAP_PIXELS = 8;
/** A held press steers this often. The first time is late enough for a second finger to start a pinch. */
const STEER_MS = 150;
const CURSOR_PIXELS = 16;
/** @type {Record<string, Place | undefined>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/**
 * @param {Pixel} from
 * @param {Pixel} to
 */
function distance(from, to) {
  return Math.hypot(to[0] - from[0], to[1] - from[1]);
}

export class Gestures {
  #map;
  #controls;
  #steer;
  /** @type {Map<number, Pixel>} Where each pointer that is down is. */
  #pointers = new Map();
  /** @type {"steering" | "tapping" | "panning"} What they do. */
  #gesture = "panning";
  /** @type {number | undefined} */
  #timer;
  /** @type {Map<string, Place>} The arrow keys that steer. */
  #held = new Map();

  /**
   * @param {SeatMap} map
   * @param {Controls} controls
   * @param {(steering: Steering) => void} steer
   */
  constructor(map, controls, steer) {
    this.#map = map;
    this.#controls = controls;
    this.#steer = steer;
  }

  listen() {
    const { canvas } = this.#map;
    canvas.addEventListener("pointerdown", (event) => this.#press(event));
    canvas.addEventListener("pointermove", (event) => this.#move(event));
    canvas.addEventListener("pointerup", (event) => this.#release(event));
    canvas.addEventListener("pointercancel", () => this.#letGo());
    canvas.addEventListener("contextmenu", (event) => event.preventDefault());
    canvas.addEventListener("wheel", (event) => this.#turnWheel(event), { passive: false });
    canvas.addEventListener("blur", () => (this.#map.cursor = undefined));
    addEventListener("keydown", (event) => this.#pressKey(event));
    addEventListener("keyup", ({ key }) => this.#held.delete(key) && this.#followKeys());
    // A window that loses the keyboard hears of no key going up.
    addEventListener("blur", () => this.#letGo());
    document.addEventListener("visibilitychange", () => this.#letGo());
  }

  /** @param {PointerEvent} event */
  #press({ pointerId, offsetX, offsetY, button }) {
    this.#map.canvas.setPointerCapture(pointerId);
    this.#map.cursor = undefined;
    this.#pointers.set(pointerId, [offsetX, offsetY]);
    clearInterval(this.#timer);
    if (this.#pointers.size > 1 || button !== 0) {
      this.#gesture = "panning";
    } else if (this.#controls.mode === "waypoints") {
      this.#gesture = "tapping";
    } else {
      this.#gesture = "steering";
      // The map moves under a finger that keeps still, which so leads the vehicle on.
      this.#timer = setInterval(() => this.#pointers.forEach((at) => this.#steer({ headFor: this.#map.camera.toWorld(at) })), STEER_MS);
    }
  }

  /** @param {PointerEvent} event */
  #move({ pointerId, offsetX, offsetY }) {
    const from = this.#pointers.get(pointerId);
    /** @type {Pixel} */
    const to = [offsetX, offsetY];
    if (!from || (this.#gesture === "tapping" && distance(from, to) < TAP_PIXELS)) {
      return;
    }
    this.#pointers.set(pointerId, to);
    if (this.#gesture === "steering") {
      return;
    }
    this.#gesture = "panning";
    const other = [...this.#pointers.values()].find((at) => at !== to);
    if (other) {
      this.#map.camera.zoom(Math.max(distance(other, to), 1) / Math.max(distance(other, from), 1), other);
    } else {
      this.#map.camera.pan([to[0] - from[0], to[1] - from[1]]);
    }
    this.#map.repaint();
  }

  /** @param {PointerEvent} event */
  #release({ pointerId }) {
    const at = this.#pointers.get(pointerId);
    this.#pointers.delete(pointerId);
    clearInterval(this.#timer);
    if (at && this.#gesture !== "panning") {
      const place = this.#map.camera.toWorld(at);
      this.#steer(this.#gesture === "steering" ? { headFor: place } : { append: place });
    }
  }

  /** @param {WheelEvent} event */
  #turnWheel(event) {
    event.preventDefault();
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    this.#map.camera.zoom(Math.exp(-clamp(pixels, -200, 200) / 400), [event.offsetX, event.offsetY]);
    this.#map.repaint();
  }

  /** @param {KeyboardEvent} event */
  #pressKey(event) {
    const { key, target } = event;
    const arrow = ARROWS[key];
    const isForTheMap = target instanceof Element && !target.matches("#name, p") && !(event.altKey || event.ctrlKey || event.metaKey);
    if (!isForTheMap) {
      return;
    }
    if (arrow && this.#controls.mode === "waypoints") {
      this.#moveCursor(arrow);
    } else if (arrow && !this.#held.has(key)) {
      this.#held.set(key, arrow);
      this.#followKeys();
    } else if (key === "Enter" && this.#map.cursor && !event.repeat) {
      this.#steer({ append: this.#map.camera.toWorld(this.#map.cursor) });
    }
    if (arrow) {
      event.preventDefault();
    }
  }

  /** @param {Place} direction */
  #moveCursor([east, north]) {
    const { width, height } = this.#map.camera;
    const [x, y] = this.#map.cursor ?? [width / 2, height / 2];
    this.#map.canvas.focus();
    this.#map.cursor = [clamp(x + CURSOR_PIXELS * east, 0, width), clamp(y - CURSOR_PIXELS * north, 0, height)];
    this.#map.repaint();
  }

  #followKeys() {
    const [east, north] = [0, 1].map((axis) => [...this.#held.values()].reduce((sum, arrow) => sum + arrow[axis], 0));
    this.#steer({ hold: [east, north] });
  }

  #letGo() {
    clearInterval(this.#timer);
    this.#pointers.clear();
    if (this.#held.size > 0) {
      this.#held.clear();
      this.#followKeys();
    }
  }
}
