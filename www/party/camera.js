// From metres, with y north, to pixels, with y down.

/** @import { Box, Chart, Place, Region } from "./messages.js" */
/** @typedef {[number, number]} Pixel */

/** The least and the most metres across the map's shorter side. */
const LEAST_SPAN = 2;
const MOST_SPAN = 1e6;
/** The camera goes most of the way to its goal in this time. */
const GLIDE_MS = 200;
/** A followed vehicle may stray this share of the span from the middle. */
const SLACK = 0.12;
/** Pixels at the edges that are for buttons and labels. */
const MARGINS = [70, 130];

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

export class Camera {
  /** @type {"follow" | "all" | "free"} */
  mode = "follow";
  /** The map's size in pixels. */
  width = 1;
  height = 1;
  #now = { x: 0, y: 0, span: 500 };
  #goal = { ...this.#now };
  /** By how much the user has zoomed out while following. */
  #zoom = 1;
  /** @type {string | undefined} Whose map it shows. */
  #agent;

  /** Pixels for each metre. */
  get scale() {
    return Math.min(this.width, this.height) / this.#now.span;
  }

  /**
   * @param {Place} place
   * @returns {Pixel}
   */
  toScreen([x, y]) {
    return [this.width / 2 + (x - this.#now.x) * this.scale, this.height / 2 - (y - this.#now.y) * this.scale];
  }

  /**
   * @param {Pixel} pixel
   * @returns {Place}
   */
  toWorld([across, down]) {
    return [this.#now.x + (across - this.width / 2) / this.scale, this.#now.y - (down - this.height / 2) / this.scale];
  }

  /** @returns {Box} A square well around what is in sight, which seldom changes. */
  surroundings() {
    const step = 2 ** Math.ceil(Math.log2(Math.max(this.width, this.height) / this.scale));
    const [x, y] = [this.#now.x, this.#now.y].map((at) => Math.round(at / step) * step);
    return [x - 2 * step, y - 2 * step, x + 2 * step, y + 2 * step];
  }

  /** @param {"follow" | "all"} mode */
  choose(mode) {
    this.mode = mode;
    this.#zoom = 1;
    this.#goal.span = MOST_SPAN;
  }

  /** @param {Pixel} shift */
  pan([across, down]) {
    this.mode = "free";
    this.#now.x -= across / this.scale;
    this.#now.y += down / this.scale;
    this.#goal = { ...this.#now };
  }

  /**
   * @param {number} factor Above 1 to come closer.
   * @param {Pixel} about What stays in place, unless the camera follows.
   */
  zoom(factor, about = [this.width / 2, this.height / 2]) {
    const place = this.toWorld(about);
    const span = clamp(this.#now.span / factor, LEAST_SPAN, MOST_SPAN);
    this.#zoom *= span / this.#now.span;
    this.#now.span = span;
    if (this.mode !== "follow") {
      const [across, down] = this.toScreen(place);
      this.pan([about[0] - across, about[1] - down]);
    }
  }

  /**
   * @param {Chart} chart
   * @param {Region[]} regions
   * @param {number} elapsedMs Since the last call.
   */
  track(chart, regions, elapsedMs) {
    const isNew = this.#agent !== chart.name;
    if (isNew) {
      this.#agent = chart.name;
      this.choose("follow");
      [this.#goal.x, this.#goal.y] = chart.place;
    }
    if (this.mode === "follow") {
      this.#follow(chart);
    } else if (this.mode === "all") {
      this.#showAll(chart, regions);
    }
    const part = isNew ? 1 : 1 - Math.exp(-elapsedMs / GLIDE_MS);
    this.#now.x += part * (this.#goal.x - this.#now.x);
    this.#now.y += part * (this.#goal.y - this.#now.y);
    this.#now.span *= (this.#goal.span / this.#now.span) ** part;
  }

  /** @param {Chart} chart */
  #follow({ place: [x, y], safeDistance, range }) {
    const span = clamp(this.#zoom * Math.max(4.5 * safeDistance, 7 * range), LEAST_SPAN, MOST_SPAN);
    const slack = SLACK * span;
    this.#goal = { x: clamp(this.#goal.x, x - slack, x + slack), y: clamp(this.#goal.y, y - slack, y + slack), span };
  }

  /**
   * Moves only when something is about to leave the map, or all would fit in half of it.
   * @param {Chart} chart
   * @param {Region[]} regions
   */
  #showAll(chart, regions) {
    const corners = regions.filter(({ isWhole }) => isWhole).flatMap(({ frame }) => [frame.slice(0, 2), frame.slice(2)]);
    const places = [chart.place, ...chart.peers.map(({ set }) => set.place), ...(chart.isHeadingOff ? [] : chart.route), ...corners];
    const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis]));
    const side = Math.min(this.width, this.height);
    const [width, height] = [this.width, this.height].map((pixels, axis) => Math.max(pixels - MARGINS[axis], pixels / 2) / side);
    /** @type {(x: number, y: number) => number} */
    const spanAbout = (x, y) => {
      const needs = places.flatMap((place) => [Math.abs(place[0] - x) / width, Math.abs(place[1] - y) / height]);
      return clamp(2 * Math.max(...needs, chart.safeDistance, chart.range), LEAST_SPAN, MOST_SPAN);
    };
    const [x, y] = [xs, ys].map((all) => (Math.min(...all) + Math.max(...all)) / 2);
    const span = spanAbout(x, y);
    if (spanAbout(this.#goal.x, this.#goal.y) > this.#goal.span || 2 * span < this.#goal.span) {
      this.#goal = { x, y, span: 1.08 * span };
    }
  }
}
