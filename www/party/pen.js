// Drawing on a canvas, in CSS pixels and in the stylesheet's colours.

/** @import { Pixel } from "./camera.js" */

export const TYPE_PIXELS = 13;

/** Trace a shape, then fill or stroke it. A colour is the name of one in `base.css`, such as "agent-2". */
export class Pen {
  #context;
  #style;

  /** @param {HTMLCanvasElement} canvas It is cleared, and its pixels are made to match the screen's. */
  constructor(canvas) {
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) {
      Object.assign(canvas, { width, height });
    }
    this.#style = getComputedStyle(canvas);
    this.#context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.#context.resetTransform();
    this.#context.clearRect(0, 0, width, height);
    this.#context.scale(devicePixelRatio, devicePixelRatio);
    this.#context.lineJoin = "round";
    this.#context.textAlign = "center";
    this.#context.textBaseline = "middle";
    this.#context.font = `600 ${TYPE_PIXELS}px system-ui, sans-serif`;
  }

  /** @param {Pixel[][]} lines */
  lines(lines) {
    this.#context.beginPath();
    for (const line of lines) {
      line.forEach(([x, y], index) => (index === 0 ? this.#context.moveTo(x, y) : this.#context.lineTo(x, y)));
    }
    return this;
  }

  /** @param {Pixel[]} corners */
  polygon(corners) {
    this.lines([corners]).#context.closePath();
    return this;
  }

  /** @param {Pixel[][]} rectangles The top left and the bottom right corner of each. */
  rectangles(rectangles) {
    this.#context.beginPath();
    for (const [[left, top], [right, bottom]] of rectangles) {
      this.#context.rect(left, top, right - left, bottom - top);
    }
    return this;
  }

  /**
   * @param {Pixel[]} centres
   * @param {number} radius
   */
  circles(centres, radius) {
    this.#context.beginPath();
    for (const [x, y] of centres) {
      this.#context.moveTo(x + radius, y);
      this.#context.arc(x, y, radius, 0, 2 * Math.PI);
    }
    return this;
  }

  /** @param {string} colour */
  fill(colour, opacity = 1) {
    this.#use(colour, opacity).fill();
    return this;
  }

  /** @param {string} colour */
  stroke(colour, opacity = 1, width = 1) {
    this.#context.lineWidth = width;
    this.#use(colour, opacity).stroke();
    return this;
  }

  /** @param {string} colour */
  dash(colour, opacity = 1, width = 1) {
    this.#context.setLineDash([3 + 2 * width, 2 + width]);
    this.stroke(colour, opacity, width).#context.setLineDash([]);
    return this;
  }

  /**
   * Writes on a halo of paper.
   * @param {string} text
   * @param {Pixel} middle
   * @param {string} colour
   */
  text(text, [x, y], colour) {
    this.#context.lineWidth = 3;
    this.#use("paper", 1).strokeText(text, x, y);
    this.#use(colour, 1).fillText(text, x, y);
  }

  /** @param {string} text */
  widthOf(text) {
    return this.#context.measureText(text).width;
  }

  /**
   * @param {string} colour
   * @param {number} opacity
   */
  #use(colour, opacity) {
    const style = this.#style.getPropertyValue(`--${colour}`);
    return Object.assign(this.#context, { fillStyle: style, strokeStyle: style, globalAlpha: opacity });
  }
}
