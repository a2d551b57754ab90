// Starts a guest's page, and joins its parts.

import { Controls } from "./controls.js";
import { find, onClick } from "./dom.js";
import { Gestures } from "./gestures.js";
import { SeatMap } from "./map.js";
import { savedName, saveName } from "./memory.js";
import { showPanels } from "./panels.js";
import { Seat } from "./seat.js";
import { Verdicts } from "./verdict.js";

const splash = find("#splash", HTMLElement);

function start() {
  const name = find("#name", HTMLInputElement);
  name.value = savedName();
  const map = new SeatMap();
  const verdicts = new Verdicts();
  const controls = new Controls((order) => seat.order(order));
  const seat = new Seat(location.href, {
    name: () => name.value,
    area: () => map.camera.surroundings(),
    show(view, ageMs) {
      verdicts.show(view, ageMs);
      splash.hidden = true;
      showPanels(view);
      controls.show(view);
      map.show(view);
    },
    showLink: (link) => history.replaceState(null, "", new URL(link).hash),
  });
  new Gestures(map, controls, (steer) => seat.order({ steer })).listen();

  name.addEventListener("input", () => {
    saveName(name.value);
    seat.order({ name: name.value });
  });
  name.addEventListener("keydown", ({ key }) => key === "Enter" && name.blur());
  onClick("#leave", () => seat.leave());
  onClick("#rejoin", () => location.reload());
  addEventListener("hashchange", () => location.reload());
}

if (splash.dataset.unsupported) {
  document.body.dataset.condition = "ended";
} else {
  splash.textContent = "Joining the room…";
  start();
}
