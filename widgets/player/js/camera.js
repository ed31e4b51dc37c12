/** Which part of the landscape a pane shows, and how it glides from one close-up to the next. */

import { eased } from "./pod.js";

const GLIDE = 550;
const MARGIN = { left: 44, right: 8, top: 6, bottom: 40 };

/** Turns the problem's coordinates into a pane's pixels, and back. The map is always square. */
export class Lens {
  constructor(box, width, height) {
    this.box = box;
    this.left = MARGIN.left;
    this.top = MARGIN.top;
    this.size = Math.max(Math.min(width - MARGIN.left - MARGIN.right, height - MARGIN.top - MARGIN.bottom), 10);
    this.radius = Math.max(4.4, this.size / 68);
  }

  /** The pixel of a point, or of row `row` in a flat array of (x, y, value). */
  point(values, row = 0) {
    const [[left, right], [bottom, top]] = this.box;
    return [
      this.left + ((values[3 * row] - left) / (right - left)) * this.size,
      this.top + ((top - values[3 * row + 1]) / (top - bottom)) * this.size,
    ];
  }

  /** The point under a pixel, or the nearest one on the map. */
  place([x, y]) {
    const shares = [(x - this.left) / this.size, 1 - (y - this.top) / this.size];
    return this.box.map(([low, high], c) => low + (high - low) * Math.max(0, Math.min(shares[c], 1)));
  }

  /** A window of the problem as [x, y, width, height] in pixels. */
  rectangle([[left, right], [bottom, top]]) {
    const [from, to] = [this.point([left, top]), this.point([right, bottom])];
    return [...from, to[0] - from[0], to[1] - from[1]];
  }

  holds([x, y]) {
    return Math.max(Math.abs(x - this.left - this.size / 2), Math.abs(y - this.top - this.size / 2)) <= this.size / 2 + 1;
  }
}

export class Camera {
  /** Head for a landscape's window: at once, or by gliding from where the camera is. */
  aim(ground, glide) {
    if (ground === this.ground) return;
    const moves = glide && this.ground && String(ground.box) !== String(this.box);
    Object.assign(this, { from: this.box, leaving: this.ground, ground, age: moves ? 0 : 1 });
  }

  /** Let time pass. Returns whether the camera is still on its way. */
  advance(elapsed) {
    this.age = Math.min(this.age + elapsed / GLIDE, 1);
    this.share = eased(this.age, 0, 1);
    this.box = this.age === 1 ? this.ground.box : this.ground.box.map((to, c) => this.#between(this.from[c], to));
    return this.age < 1;
  }

  /** Widths change by a constant factor in equal times, which is what looks like a steady zoom. */
  #between(from, to) {
    const [wide, narrow] = [from[1] - from[0], to[1] - to[0]];
    const width = wide * (narrow / wide) ** this.share;
    const share = Math.abs(wide - narrow) > 1e-6 * wide ? (wide - width) / (wide - narrow) : this.share;
    return from.map((end, k) => end + (to[k] - end) * share);
  }
}
