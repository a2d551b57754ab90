// Starts the equations workspace, and joins its parts.

import init from "../../pkg/workspace.js";
import { keepOffline } from "../offline.js";
import { Documents, titleOf } from "./documents.js";
import { download, find, onClick } from "./dom.js";
import { Editor } from "./editor.js";
import { tell } from "./notice.js";
import { Session } from "./session.js";
import { share } from "./sharing.js";
import { Sliders } from "./sliders.js";

const splash = find("#splash", HTMLElement);

/** @returns {Promise<WebAssembly.Module>} */
async function compile() {
  const response = await fetch(new URL("../../pkg/workspace_bg.wasm", import.meta.url));
  if (!response.ok) {
    throw new Error(`the solver did not load (HTTP ${response.status})`);
  }
  // Streaming needs the right MIME type, which not every static host sends.
  return WebAssembly.compile(await response.arrayBuffer());
}

/** @param {string} text */
function fileStem(text) {
  return titleOf(text).toLowerCase().match(/[\p{L}\p{N}]+/gu)?.join("-") ?? "problem";
}

/** @param {Documents} documents */
function acceptFiles(documents) {
  const picker = find("#file", HTMLInputElement);
  onClick("#open", () => picker.click());
  picker.addEventListener("change", async () => {
    const file = picker.files?.[0];
    if (file) {
      await documents.openFile(file);
    }
    picker.value = "";
  });
  addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (file) {
      event.preventDefault();
      documents.openFile(file);
    }
  });
}

/** @param {WebAssembly.Module} module */
function run(module) {
  const session = new Session(module);
  const editor = new Editor(edited);
  const sliders = new Sliders((slider, digits) => {
    editor.replace(slider.start, slider.end, digits);
    edited();
  });
  const documents = new Documents((text) => {
    editor.text = text;
    session.clear();
    sliders.show([]);
    solve();
  });

  function edited() {
    documents.edit(editor.text);
    solve();
  }

  function solve() {
    const reading = session.ask(editor.text);
    editor.show(reading.fault);
    if (reading.fault) {
      sliders.disable();
    } else {
      sliders.show(reading.sliders);
    }
  }

  function exportFigure() {
    const figure = session.figure();
    if (figure) {
      download(`${fileStem(editor.text)}.svg`, "image/svg+xml", figure);
    } else {
      tell("There is no plot of this text to export yet.");
    }
  }

  onClick("#new", () => {
    documents.openBlank();
    editor.focus();
  });
  onClick("#save", () => {
    const extension = /^\s*\[/m.test(editor.text) ? "toml" : "txt";
    download(`${fileStem(editor.text)}.${extension}`, "application/octet-stream", editor.text);
  });
  onClick("#export", exportFigure);
  onClick("#share", () => share(editor.text));
  onClick("#help", () => find("#help-dialog", HTMLDialogElement).showModal());
  acceptFiles(documents);
  documents.openFirst();
}

async function start() {
  if (splash.dataset.unsupported) {
    throw new Error(splash.dataset.unsupported);
  }
  const module = await compile();
  await init({ module_or_path: module });
  splash.hidden = true;
  find("#app", HTMLElement).hidden = false;
  run(module);
}

const started = start();
started.catch((/** @type {Error} */ error) => {
  splash.hidden = false;
  splash.replaceChildren(`Reachbox cannot start: ${error.message}.`);
});
keepOffline(started);
