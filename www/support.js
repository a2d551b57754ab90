// Says so if the browser is too old. This is no module, and keeps to the syntax of 2015, so that it runs
// in browsers that cannot even read the other scripts. The versions are from MDN's compatibility data.

{
  /** The least module that needs SIMD: it declares the type of a function that returns a `v128`. */
  const SIMD_PROBE = new Uint8Array([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0, 1, 5, 1, 0x60, 0, 1, 0x7b]);

  const hasCss = typeof CSS !== "undefined";

  /** The newest things that the page needs, and whether this browser has each. */
  const needs = /** @type {[string, boolean][]} */ ([
    // Safari 16.4
    ["WebAssembly with SIMD", typeof WebAssembly === "object" && WebAssembly.validate(SIMD_PROBE)],
    // Chrome 111
    ["mixed colours", hasCss && CSS.supports("(color: color-mix(in srgb, red, blue))")],
    // Firefox 121, which is after its module workers
    ["the :has() selector", hasCss && CSS.supports("selector(:has(a))")],
    ["Web Workers", typeof Worker === "function"],
    ["BroadcastChannel", typeof BroadcastChannel === "function"],
  ]);

  const missing = needs.filter((need) => !need[1]).map((need) => need[0]);
  const splash = document.getElementById("splash");
  if (splash && missing.length > 0) {
    const cause = `this browser lacks ${missing.join(" and ")}. It needs Chrome or Edge 111, Firefox 121, Safari 16.4, or later`;
    splash.textContent = `Reachbox cannot start: ${cause}.`;
    splash.setAttribute("data-unsupported", cause);
  }
}
