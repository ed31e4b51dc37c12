/** Where the viewer is in the runs, and how that moves: by steps, by scrubbing, and by playing. */

/**
 * What one run shows. `step` is its latest step, and the steps from `first` to it are those being made:
 * none, if `first` is beyond it. `t` runs from 0 to 1 while they are.
 * @typedef {{run: import("./run.js").Run, first: number, step: number, live: boolean, phased: boolean,
 *   t: number}} Moment
 */

/** Milliseconds at speed 1. A phase is shown for longer than it moves, to leave time to read. */
const ITERATION = 200;
/** A pod does most of its travelling at once, so the first iterations last up to this much longer. */
const OPENING = 900;
const OPENING_TICKS = 7;
const PHASE = 1100;
const PHASE_REST = 0.9;

export class Playhead {
  /** @param {Record<string, any>} view the keys of Python's `state`, changed in place */
  constructor(view) {
    this.view = view;
    this.age = Infinity;
    /** Tells apart the steps of an iteration that share a phase's name. */
    this.hint = 0;
  }

  /** `at[side][tick]` is the iteration that a run has reached by a tick. */
  load(runs, at) {
    Object.assign(this, { runs, at, last: at[0].length - 1 });
  }

  get tick() {
    return Math.min(this.view.iteration, this.last);
  }

  get phased() {
    return this.view.step_by === "phase";
  }

  get side() {
    return Math.min(this.view.side, this.runs.length - 1);
  }

  get whale() {
    return this.view.whale == null ? null : Math.min(this.view.whale, this.runs[this.side].population - 1);
  }

  /** The steps that a run makes in a tick, from `start` up to but not including `stop`. */
  span(side, tick) {
    const { firstStep } = this.runs[side];
    const at = this.at[side];
    return { start: tick ? firstStep[at[tick - 1] + 1] : 0, stop: firstStep[at[tick] + 1] };
  }

  /** The phases of a tick, slot by slot, for each run. The run with the selected whale comes first. */
  names(tick) {
    const sides = this.side ? [1, 0] : this.runs.keys();
    return Array.from(sides, (side) => {
      const { start, stop } = this.span(side, tick);
      const run = this.runs[side];
      return Array.from(run.phase.subarray(start, stop), (phase) => run.phases[phase].name);
    });
  }

  slots(tick) {
    return Math.max(1, ...this.names(tick).map((names) => names.length));
  }

  get slot() {
    const lists = this.names(this.tick);
    if (!this.phased) return this.slots(this.tick) - 1;
    if (lists.some((names) => names[this.hint] === this.view.phase)) return this.hint;
    return lists.map((names) => names.indexOf(this.view.phase)).find((slot) => slot >= 0) ?? this.slots(this.tick) - 1;
  }

  get atStart() {
    return this.tick === 0 && (!this.phased || this.slot === 0);
  }

  get atEnd() {
    return this.tick === this.last && this.slot === this.slots(this.last) - 1;
  }

  /** Go to a tick and, when stepping by phase, to a slot of it: its last, unless one is given. */
  go(tick, slot = Infinity, animated = false) {
    this.view.iteration = tick = Math.max(0, Math.min(tick, this.last));
    this.hint = Math.min(slot, this.slots(tick) - 1);
    const name = this.names(tick).find((names) => this.hint < names.length)?.[this.hint];
    this.view.phase = this.phased ? (name ?? null) : null;
    this.age = animated ? 0 : Infinity;
  }

  forward() {
    if (this.atEnd) return;
    const within = this.slot + 1 < this.slots(this.tick);
    this.go(within ? this.tick : this.tick + 1, within ? this.slot + 1 : 0, true);
  }

  back() {
    if (this.phased && this.slot > 0) this.go(this.tick, this.slot - 1);
    else this.go(this.tick - 1);
  }

  /** Go to the nearest step in which the whale moves: this one, another of this iteration, or a later one. */
  select(side, whale) {
    if (this.runs.length > 1) this.view.side = side;
    this.view.whale = whale;
    if (whale == null) return;
    const run = this.runs[side];
    const now = this.moment(side);
    if (now.phased && now.live && (run.moveOf(now.step, whale) >= 0 || run.rolesAt(now.step))) return;
    for (let tick = this.tick; tick <= Math.min(this.tick + 10, this.last); tick++) {
      const { start, stop } = this.span(side, tick);
      const own = Array.from({ length: stop - start }, (_, slot) => ({ slot, move: run.moveOf(start + slot, whale) }))
        .filter(({ move }) => move >= 0);
      if (!own.length) continue;
      // The viewer has clicked the place where the whale's last kept move left it.
      const { slot } = (tick === this.tick && own.findLast(({ move }) => run.kept[move])) || own[0];
      this.view.step_by = "phase";
      return this.go(tick, slot, true);
    }
  }

  /** Let `elapsed` milliseconds pass. Returns whether anything is still moving. */
  advance(elapsed) {
    const { view } = this;
    const pace = view.playing ? view.speed : Math.max(view.speed, 1);
    const duration = this.phased ? PHASE : ITERATION + OPENING * Math.exp(-this.tick / OPENING_TICKS);
    this.age += (elapsed * pace) / duration;
    const length = this.phased ? 1 + PHASE_REST : 1;
    while (view.playing && this.age >= length) {
      if (this.atEnd) view.playing = false;
      else {
        const spare = Number.isFinite(this.age) ? this.age - length : 0;
        this.forward();
        this.age = spare;
      }
    }
    return view.playing || this.age < 1;
  }

  /** @returns {Moment} */
  moment(side, still = false) {
    const { start, stop } = this.span(side, this.tick);
    const { phased } = this;
    const first = phased ? Math.min(start + this.slot, stop) : start;
    const step = phased ? Math.min(first, stop - 1) : stop - 1;
    return { run: this.runs[side], first, step, live: first <= step, phased, t: still ? 1 : Math.min(this.age, 1) };
  }
}
