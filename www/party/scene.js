// How each thing on the map is drawn. It looks as the sandbox's map does.

import { clamp } from "./camera.js";
import { TYPE_PIXELS } from "./pen.js";

/** @import { Camera, Pixel } from "./camera.js" */
/** @import { Box, Chart, Footprint, Peer, Place, Region } from "./messages.js" */
/** @import { Pen } from "./pen.js" */

/** Grid lines are at least this many pixels apart. */
const GRID_PIXELS = 55;
/** The buttons and the scale take this many pixels at the top and the bottom. */
const TOP_BAR = 48;
const BOTTOM_BAR = 30;
/** A set fades between these ages. */
const FRESH_S = 0.6;
const FADED_S = 2;
/** How many of the nearest peers get a pointer when they are off the map. */
const POINTERS = 4;

/** @param {number} least */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return Number((([1, 2, 5].find((digit) => digit * power >= least) ?? 10) * power).toPrecision(1));
}

/**
 * @param {Pixel} at
 * @param {number} heading Anticlockwise from east.
 * @param {number} size
 * @returns {Pixel[]}
 */
function arrowhead([x, y], heading, size) {
  const [cos, sin] = [size * Math.cos(heading), -size * Math.sin(heading)];
  const corners = [[3.4, 0], [-2.2, 2.2], [-1.2, 0], [-2.2, -2.2]];
  return corners.map(([along, across]) => [x + along * cos - across * sin, y + along * sin + across * cos]);
}

/** @param {number | null} height To the nearest 5 m, which sensor error seldom changes. */
function heightWords(height) {
  return height === null ? "" : `, ${5 * Math.round(height / 5)} m up`;
}

export class Scene {
  #pen;
  #camera;
  /** @type {{x: number, y: number, width: number}[]} The places that labels have taken. */
  #labels = [];

  /**
   * @param {Pen} pen
   * @param {Camera} camera
   */
  constructor(pen, camera) {
    this.#pen = pen;
    this.#camera = camera;
  }

  /**
   * @param {Chart} chart
   * @param {Region[]} regions
   */
  draw(chart, regions) {
    /** @param {Peer} peer */
    const distance = ({ set }) => Math.hypot(set.place[0] - chart.place[0], set.place[1] - chart.place[1]);
    const peers = chart.peers.toSorted((one, other) => distance(one) - distance(other));
    const step = roundStep(GRID_PIXELS / this.#camera.scale);
    this.#grid(step);
    regions.forEach((region) => this.#region(region));
    this.#route(chart);
    peers.forEach((peer) => this.#peer(peer, chart));
    this.#vehicle(chart);
    this.#label(`you${heightWords(chart.height)}`, this.#camera.toScreen(chart.place), "ink");
    peers.forEach((peer, rank) => this.#name(peer, rank < POINTERS));
    regions.forEach((region) => this.#title(region));
    this.#scale(step);
  }

  /** @param {Pixel} at Where the keyboard would put a waypoint. */
  cursor([x, y]) {
    this.#pen.lines([[[x - 10, y], [x + 10, y]], [[x, y - 10], [x, y + 10]]]).stroke("paper", 1, 5).stroke("accent", 1, 2);
  }

  /** @param {Place[]} places */
  #onScreen(places) {
    return places.map((place) => this.#camera.toScreen(place));
  }

  /** @param {Box} box */
  #rectangle([west, south, east, north]) {
    return this.#onScreen([[west, north], [east, south]]);
  }

  /** @param {Pixel} pixel */
  #isInSight([x, y]) {
    return x >= 0 && x <= this.#camera.width && y >= 0 && y <= this.#camera.height;
  }

  /** @param {number} step In metres. */
  #grid(step) {
    const { width, height, scale } = this.#camera;
    const gap = step * scale;
    const [left, top] = this.#camera.toScreen([0, 0]).map((origin) => origin - Math.floor(origin / gap) * gap);
    /** @type {Pixel[][]} */
    const lines = [];
    for (let x = left; x < width; x += gap) {
      lines.push([[x, 0], [x, height]]);
    }
    for (let y = top; y < height; y += gap) {
      lines.push([[0, y], [width, y]]);
    }
    this.#pen.lines(lines).stroke("grid");
  }

  /** @param {number} step In metres. */
  #scale(step) {
    const right = this.#camera.width - 14;
    const left = right - step * this.#camera.scale;
    const y = this.#camera.height - 10;
    this.#pen.lines([[[left, y - 5], [left, y], [right, y], [right, y - 5]]]).stroke("muted", 1, 1.5);
    this.#pen.text(`${step} m`, [(left + right) / 2, y - 11], "muted");
  }

  /** @param {Region} region */
  #region({ isKeepIn, isShared, shade, edge }) {
    this.#pen.lines(shade.map((piece) => this.#onScreen(piece))).fill("violated", isKeepIn || isShared ? 0.08 : 0.18);
    this.#pen.lines(edge.map((line) => this.#onScreen(line)));
    if (isShared) {
      this.#pen.dash("violated", 0.8, 1.5);
    } else {
      this.#pen.stroke("violated", isKeepIn ? 0.6 : 0.9, 1.5);
    }
  }

  /** @param {Region} region */
  #title({ title, frame, edge }) {
    const { width, height } = this.#camera;
    if (edge.length === 0) {
      return;
    }
    const [[left, top], [right, bottom]] = this.#rectangle(frame);
    const isAllAround = left < 0 && right > width && top < 0 && bottom > height;
    if (right > 0 && left < width && bottom > TOP_BAR && top < height && !isAllAround) {
      this.#label(title, [(Math.max(left, 0) + Math.min(right, width)) / 2, top], "violated", 10);
    }
  }

  /** @param {Chart} chart */
  #route({ colour, place, route, asked, detour }) {
    const tint = `agent-${colour}`;
    this.#pen.lines([this.#onScreen([place, ...route])]).stroke(tint, detour.length > 0 ? 0.4 : 0.8, 2);
    this.#pen.circles(this.#onScreen(route), 4).fill(tint, 0.9);
    this.#pen.circles(this.#onScreen(asked), 7).stroke(tint, 1, 2);
    this.#pen.lines([this.#onScreen(detour)]).dash("accent", 1, 2);
  }

  /**
   * @param {Footprint} set
   * @param {string} tint
   * @param {number} strength
   */
  #set({ boxes, hull }, tint, strength) {
    this.#pen.rectangles(boxes.map((box) => this.#rectangle(box))).fill(tint, 0.3 * strength).stroke(tint, 0.55 * strength);
    this.#pen.rectangles([this.#rectangle(hull)]).dash(boxes.length > 0 ? tint : "muted", 0.9 * strength);
  }

  /**
   * Two rings touch just as their agents come within the safe distance.
   * @param {Place} place
   * @param {Chart} chart
   */
  #ring(place, { safeDistance }) {
    return this.#pen.circles([this.#camera.toScreen(place)], (safeDistance / 2) * this.#camera.scale);
  }

  /**
   * @param {Peer} peer
   * @param {Chart} chart
   */
  #peer({ colour, isAWorry, set }, chart) {
    const tint = `agent-${colour}`;
    const strength = clamp(1 - (set.ageS - FRESH_S) / (FADED_S - FRESH_S), 0.4, 1);
    this.#set(set, tint, strength);
    this.#ring(set.place, chart).stroke(tint, 0.5 * strength);
    this.#pen.circles([this.#camera.toScreen(set.place)], 3.5).fill(tint, strength);
    if (isAWorry && set.boxes.length > 0) {
      this.#pen.lines([this.#onScreen([chart.place, set.place])]).stroke("uncertain", 1, 2);
    }
  }

  /** @param {Chart} chart */
  #vehicle(chart) {
    const pen = this.#pen;
    const tint = `agent-${chart.colour}`;
    const at = this.#camera.toScreen(chart.place);
    if (chart.set) {
      this.#set(chart.set, tint, 1);
    }
    if (!chart.isAlone) {
      this.#ring(chart.place, chart).fill(tint, 0.06).stroke(tint, 0.8, 1.5);
    }
    if (chart.silhouette === "rotors") {
      pen.circles([[-4, -4], [4, -4], [4, 4], [-4, 4]].map(([x, y]) => [at[0] + x, at[1] + y]), 4);
    } else if (chart.silhouette === "arrowhead") {
      pen.polygon(arrowhead(at, chart.heading, 4));
    } else {
      pen.circles([at], 8);
    }
    pen.stroke("paper", 1, 2.5).fill(tint).circles([at], 2).fill("ink");
    if (chart.isHeldBack) {
      pen.circles([at], 14).stroke("accent", 1, 2);
    }
    this.#labels.push({ x: at[0], y: at[1], width: 18 });
  }

  /**
   * @param {Peer} peer
   * @param {boolean} isNear
   */
  #name({ name, guest, colour, set }, isNear) {
    const { width, height } = this.#camera;
    const at = this.#camera.toScreen(set.place);
    const isOld = set.ageS >= FADED_S;
    if (this.#isInSight(at)) {
      const age = isOld ? `, ${Math.floor(set.ageS)} s ago` : "";
      const words = `${name}${guest ? ` (${guest})` : ""}${heightWords(set.height)}${age}`;
      if (!this.#label(words, at, isOld ? "muted" : "ink")) {
        this.#label(name, at, isOld ? "muted" : "ink");
      }
    } else if (isNear) {
      /** @type {Pixel} */
      const edge = [clamp(at[0], 12, width - 12), clamp(at[1], TOP_BAR + 8, height - BOTTOM_BAR - 8)];
      this.#pen.polygon(arrowhead(edge, Math.atan2(edge[1] - at[1], at[0] - edge[0]), 2.2)).stroke(`agent-${colour}`, 1, 1.5);
      this.#label(name, edge, "muted");
    }
  }

  /**
   * Writes above a place, or else below it. Says whether there was room.
   * @param {string} text
   * @param {Pixel} at
   * @param {string} colour
   */
  #label(text, at, colour, rise = 19) {
    const width = this.#pen.widthOf(text) + 6;
    const x = clamp(at[0], width / 2, this.#camera.width - width / 2);
    /** @param {number} y */
    const isFree = (y) => this.#labels.every((other) => 2 * Math.abs(other.x - x) >= other.width + width || Math.abs(other.y - y) > TYPE_PIXELS);
    const y = [at[1] - rise, at[1] + rise].find((tried) => tried > TOP_BAR && isFree(tried));
    if (y === undefined || !this.#isInSight([at[0], y])) {
      return false;
    }
    this.#pen.text(text, [x, y], colour);
    this.#labels.push({ x, y, width });
    return true;
  }
}
