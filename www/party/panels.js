// The words beside the map: the condition, the agent's name and the clock.

import { find, write } from "./dom.js";

/** @import { View } from "./messages.js" */

/** @param {number | null | undefined} ms Rounded up, as a bound must be. */
function milliseconds(ms) {
  return typeof ms === "number" ? `${Math.ceil(ms)} ms` : "–";
}

/** @param {View} view */
export function showPanels({ status, clockBoundMs, roundTripMs, flight }) {
  document.body.dataset.condition = status.condition;
  write("#status", status.sentence);
  find("#rejoin", HTMLElement).hidden = !status.mayRejoin;
  find("#leave", HTMLButtonElement).disabled = status.condition === "ended" || status.condition === "bad-link";

  write("#agent", flight?.chart.name ?? "");
  find("#agent", HTMLElement).style.setProperty("--dot", `var(--agent-${flight?.chart.colour ?? 0})`);
  write("#safe-distance", flight ? `, which is ${flight.chart.safeDistance} m` : "");

  write("#clock-bound", clockBoundMs === null ? "not measured" : `± ${milliseconds(clockBoundMs)}`);
  write("#round-trip", milliseconds(roundTripMs));
  write("#scenario-bound", milliseconds(flight?.scenarioBoundMs));
  write("#added-bound", milliseconds(flight?.addedBoundMs));
  write("#delta", milliseconds(flight && flight.scenarioBoundMs + flight.addedBoundMs));
}
