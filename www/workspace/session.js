// From the text to its answer. A verdict is shown only while the text still says what was solved.

import { Answer, read } from "../../pkg/workspace.js";
import { find, onClick, setText } from "./dom.js";
import { say, sayVerdict, showFindings } from "./outcome.js";
import { Plots } from "./plots.js";
import { Solver, STARE_MS } from "./solver.js";

/** @typedef {import("../../pkg/workspace.js").Reading} Reading */
/** @typedef {import("../../pkg/workspace.js").Summary} Summary */

/**
 * Should the reader itself fail, the last verdict must still go.
 * @param {string} text
 * @returns {Reading}
 */
function readOrBlame(text) {
  try {
    return read(text);
  } catch (error) {
    return { fault: { cause: `Reachbox failed to read this text (${error})`, line: 1, column: 1 }, sliders: [], model: "" };
  }
}

export class Session {
  #solver;
  #plots = new Plots();
  /** @type {{text: string, model: string} | undefined} The last text that could be read. */
  #asked;
  /** @type {Set<string>} The texts that were asked since this problem was opened, and may be answered. */
  #awaited = new Set();
  /** @type {{text: string, summary: Summary} | undefined} What the plots are of. */
  #shown;
  /** @type {"blank" | "faulty" | "readable"} */
  #textIs = "blank";
  /** @type {"working" | "paused" | "done"} A paused solver could do better with more time. */
  #solverIs = "done";
  /** What is wrong with a faulty text. */
  #complaint = "";
  /** @type {string | undefined} */
  #failure;

  /** @param {WebAssembly.Module} module */
  constructor(module) {
    this.#solver = new Solver(module, {
      onAnswer: (text, bytes) => this.#take(text, bytes),
      onDone: (hasRunOut) => this.#solverBecomes(hasRunOut ? "paused" : "done"),
      onFailure: (cause) => {
        this.#failure = cause;
        this.#solverBecomes("paused");
      },
    });
    onClick("#effort", () => (this.#solverIs === "working" ? this.#pause() : this.#tryLonger()));
  }

  /** Forgets the last problem, whose picture would only mislead. */
  clear() {
    this.#solver.stop();
    this.#plots.clear();
    this.#awaited.clear();
    this.#asked = undefined;
    this.#shown = undefined;
  }

  /**
   * @param {string} text
   * @returns {Reading}
   */
  ask(text) {
    const isBlank = text.trim() === "";
    const reading = isBlank ? { sliders: [], model: "" } : readOrBlame(text);
    if (isBlank) {
      this.clear();
      this.#textIs = "blank";
    } else if (reading.fault) {
      this.#textIs = "faulty";
      this.#complaint = `Line ${reading.fault.line}: ${reading.fault.cause}.`.replace("?.", "?");
      this.#solver.stop();
      this.#asked = this.#solverIs === "working" ? undefined : this.#asked;
    } else {
      this.#textIs = "readable";
      this.#solveIfNew(text, reading.model);
    }
    this.#render();
    return reading;
  }

  /** @returns {string | undefined} The plots of the current text, as a file of SVG. */
  figure() {
    return this.#summary() && this.#plots.figure();
  }

  /**
   * @param {string} text
   * @param {string} model
   */
  #solveIfNew(text, model) {
    if (model !== this.#asked?.model) {
      this.#asked = { text, model };
      this.#awaited.add(text);
      this.#failure = undefined;
      this.#solverIs = "working";
      this.#solver.solve(text);
    }
  }

  /**
   * An answer to an earlier text is still drawn, so that the tube follows a slider.
   * @param {string} text
   * @param {Uint8Array} bytes
   */
  #take(text, bytes) {
    if (!this.#awaited.has(text)) {
      return;
    }
    if (text === this.#asked?.text) {
      this.#awaited = new Set([text]);
    }
    const answer = new Answer(text, bytes);
    const summary = answer.summary();
    this.#shown = { text, summary };
    this.#plots.show(answer, summary);
    showFindings(summary);
    this.#render();
  }

  #pause() {
    this.#solver.stop();
    this.#solverBecomes("paused");
  }

  #tryLonger() {
    if (this.#asked) {
      this.#failure = undefined;
      this.#solverBecomes("working");
      this.#solver.solveForLonger(this.#asked.text);
    }
  }

  /** @param {"working" | "paused" | "done"} state */
  #solverBecomes(state) {
    this.#solverIs = state;
    this.#render();
  }

  /** @returns {Summary | undefined} That of the current text. */
  #summary() {
    const isCurrent = this.#textIs === "readable" && this.#shown?.text === this.#asked?.text;
    return isCurrent ? this.#shown?.summary : undefined;
  }

  #render() {
    const summary = this.#summary();
    const isWorking = this.#solverIs === "working";
    const picture = this.#shown ? "The plots are of an earlier text." : "";
    if (this.#textIs === "blank") {
      say("plain", "Type an equation, such as `x' = -x`, and a start, such as `x(0) = 1`.", "Or choose an example from the list at the top.");
    } else if (this.#textIs === "faulty") {
      say("plain", "No verdict yet.", `${this.#complaint} ${picture}`);
    } else if (this.#failure !== undefined) {
      say("uncertain", `The solver failed: ${this.#failure}.`, summary ? "" : picture);
    } else if (summary) {
      sayVerdict(summary, isWorking);
    } else {
      say("plain", isWorking ? "Working…" : "Stopped before any answer.", isWorking ? "" : picture);
    }
    const answer = find(".answer", HTMLElement);
    answer.classList.toggle("stale", !summary);
    answer.classList.toggle("empty", !this.#shown);
    answer.classList.toggle("working", isWorking && this.#textIs === "readable");
    const effort = find("#effort", HTMLButtonElement);
    effort.hidden = this.#textIs !== "readable" || this.#solverIs === "done";
    setText(effort, isWorking ? "Stop" : `Refine for ${STARE_MS / 1000} s`);
  }
}
