/** The player in a saved page, where a recording stands in for the kernel. */

import { render } from "./player.js";

const bytes = (text) => new DataView(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
const recording = JSON.parse(document.getElementById("recording").textContent, (_, value) =>
  typeof value?.base64 === "string" ? bytes(value.base64) : value,
);
const nothing = () => {};
const model = { get: (name) => recording[name], set: nothing, save_changes: nothing, on: nothing, off: nothing };
render({ model, el: document.getElementById("player") });
