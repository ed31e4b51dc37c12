/** All that passes between the player and the kernel. */

import { h } from "../../parts/canvas/js/dom.js";
import { Run } from "./run.js";
import { Thoughts } from "./thoughts/thoughts.js";

const PARTS = ["_setup", "_ground0", "_ground1", "_run0", "_run1", "_zoom0", "_zoom1", "_marks0", "_marks1", "_paused0", "_paused1", "_note", "_notice", "_cue"];
const TYPES = { gif: "image/gif", html: "text/html" };

export class Link {
  /** `onChange` is called whenever the kernel has sent something. */
  constructor(model, onChange) {
    this.model = model;
    this.unpacked = new WeakMap();
    this.listeners = [...PARTS.map((part) => [`change:${part}`, onChange]), ["msg:custom", (...reply) => this.#saved(...reply)]];
    // A run is unpacked while the page waits for its next frame, and not in that frame.
    for (const part of ["_run0", "_run1"]) this.listeners.push([`change:${part}`, () => model.get(part).size && this.#unpack(model.get(part))]);
    this.onChange = onChange;
    for (const [event, listener] of this.listeners) model.on(event, listener);
    // A second view of the widget, or a reloaded page, takes up where the last one was.
    const [cue, seen] = [model.get("_cue"), model.get("_seen")];
    this.serial = cue.serial;
    this.view = { ...cue.view, ...(seen?.serial === cue.serial && seen.view) };
  }

  close() {
    for (const [event, listener] of this.listeners) this.model.off(event, listener);
  }

  #unpack(packed) {
    return this.unpacked.get(packed) ?? this.unpacked.set(packed, new Run(packed)).get(packed);
  }

  /** The runs and their landscapes. The result is the same object until one of them changes. */
  get show() {
    const parts = PARTS.slice(0, 9).map((part) => this.model.get(part));
    if (parts.some((part, k) => part !== this.parts?.[k])) {
      const [setup, ground0, ground1, ...rest] = (this.parts = parts);
      const sides = [...setup.titles.keys()];
      this.latest = {
        setup,
        runs: sides.map((side) => this.#unpack(rest[side])),
        grounds: sides.map((side) => (side && ground1.box ? ground1 : ground0)),
        thoughts: sides.map((side) => rest[4 + side].styles && new Thoughts(rest[4 + side])),
        zooms: sides.map((side) => [rest[2 + side], this.model.get(`_slices${side}`)].filter((zoom) => zoom?.used)),
      };
    }
    return this.latest;
  }

  get notice() {
    return this.model.get("_notice") || "";
  }

  /** The kernel's note on a whale's move, if it has sent that one. */
  note(side, step, whale, pair = [0, 1]) {
    return this.model.get("_note")[[this.show.setup.stamp, side, step, whale, ...pair].join("/")];
  }

  paused(side) {
    const ground = this.model.get(`_paused${side}`);
    return ground.stamp === this.show.setup.stamp ? ground : null;
  }

  /** Take over the keys of the view that Python has set since the last call. Returns whether there were any. */
  obey() {
    const cue = this.model.get("_cue");
    if (cue.serial === this.serial) return false;
    // If a cue was overtaken before it was drawn, its keys are not known, so all are taken.
    for (const key of cue.serial === this.serial + 1 ? cue.keys : Object.keys(cue.view)) this.view[key] = cue.view[key];
    this.serial = cue.serial;
    return true;
  }

  /** Report the view, and the step of the selected whale's run that it falls on. */
  tell(step) {
    this.#send("_seen", { serial: this.serial, view: { ...this.view }, step, stamp: step == null ? 0 : this.show.setup.stamp });
  }

  drag(to) {
    this.#send("_dragged", { to, at: Date.now() });
  }

  /** ipywidgets keeps one message in flight and merges the rest, so a fast drag computes only its latest value. */
  #send(name, value) {
    if (JSON.stringify(value) === JSON.stringify(this.model.get(name))) return;
    this.model.set(name, value);
    this.model.save_changes();
  }

  save(kind) {
    if (this.ticket) return;
    this.ticket = String(Math.random());
    this.model.send({ save: kind, ticket: this.ticket });
    this.onChange();
  }

  #saved(reply, buffers) {
    if (!this.ticket || reply.ticket !== this.ticket) return;
    this.ticket = null;
    this.onChange();
    if (!buffers?.length) return;
    const { setup, grounds } = this.show;
    const name = [...setup.titles, grounds[0].title].join(" ").toLowerCase().replace(/[^a-z0-9]+/g, "-").slice(0, 60);
    const href = URL.createObjectURL(new Blob([buffers[0]], { type: TYPES[reply.saved] }));
    h("a", { href, download: `${name}.${reply.saved}` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
