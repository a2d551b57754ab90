// Keeps the map painted, and the buttons that choose what it shows.

import { Camera } from "./camera.js";
import { find, onClick, press } from "./dom.js";
import { Pen } from "./pen.js";
import { Scene } from "./scene.js";

/** @import { Pixel } from "./camera.js" */
/** @import { Chart, Region, View } from "./messages.js" */

const ZOOM_STEP = 1.5;

export class SeatMap {
  canvas = find("#map", HTMLCanvasElement);
  camera = new Camera();
  /** @type {Pixel | undefined} Where the keyboard would put a waypoint. */
  cursor;
  /** @type {Chart | undefined} */
  #chart;
  /** @type {Region[]} */
  #regions = [];
  #isDue = false;
  #paintedMs = 0;

  constructor() {
    onClick("#follow", () => this.camera.choose("follow"));
    onClick("#show-all", () => this.camera.choose("all"));
    onClick("#zoom-in", () => this.camera.zoom(ZOOM_STEP));
    onClick("#zoom-out", () => this.camera.zoom(1 / ZOOM_STEP));
  }

  /** @param {View} view */
  show({ flight, regions }) {
    this.#chart = flight?.chart;
    this.#regions = regions ?? this.#regions;
    this.repaint();
  }

  repaint() {
    if (!this.#isDue) {
      this.#isDue = true;
      requestAnimationFrame((nowMs) => this.#paint(nowMs));
    }
  }

  /** @param {number} nowMs */
  #paint(nowMs) {
    const { canvas, camera } = this;
    this.#isDue = false;
    camera.width = Math.max(canvas.clientWidth, 1);
    camera.height = Math.max(canvas.clientHeight, 1);
    const scene = new Scene(new Pen(canvas), camera);
    if (this.#chart) {
      camera.track(this.#chart, this.#regions, nowMs - this.#paintedMs);
      scene.draw(this.#chart, this.#regions);
    }
    if (this.cursor) {
      scene.cursor(this.cursor);
    }
    this.#paintedMs = nowMs;
    press("#follow", camera.mode === "follow");
    press("#show-all", camera.mode === "all");
  }
}
