/** One recorded run, unpacked from the arrays that packing.py sends. Points are (x, y, value). */

import { typed } from "../../parts/canvas/js/dom.js";
import { Table } from "./wide/table.js";

/** @typedef {{name: string, title: string, sentence: string, colour: string, marker: string}} Phase */

function offsets(counts) {
  const starts = new Uint32Array(counts.length + 1);
  counts.forEach((count, k) => (starts[k + 1] = starts[k] + count));
  return starts;
}

/**
 * Agents are rows: step s holds the rows from `firstRow[s]`, and the moves from `firstMove[s]`.
 * For each row, `parent` is the same agent's row a step earlier, `came` its row before its latest move (or −1),
 * and `mark` the phase of that move.
 */
export class Run {
  constructor(packed) {
    /** @type {Phase[]} */
    this.phases = packed.phases;
    [this.noun, this.plural] = packed.nouns;
    this.forecasts = packed.forecasts;
    this.cast = packed.cast;
    this.described = typed(packed.described, Uint8Array);
    this.dim = packed.dim;
    this.body = packed.body && { path: new Path2D(`M${packed.body.outline.join("L")}z`), eye: packed.body.eye };
    this.constrained = packed.constrained;
    for (const name of ["iteration", "phase", "size", "tried", "equations", "who"]) {
      this[name] = typed(packed[name], Uint32Array);
    }
    for (const name of ["candidates", "best", "evaluations", "diversity"]) {
      this[name] = typed(packed[name], Float64Array);
    }
    this.kept = typed(packed.kept, Uint8Array);
    this.roles = typed(packed.roles, Uint8Array);
    this.last = this.evaluations.length - 1;
    this.population = this.size.reduce((most, size) => Math.max(most, size));
    this.firstRow = offsets(this.size);
    this.firstMove = offsets(this.tried);
    const counts = new Uint32Array(this.last + 1);
    for (const iteration of this.iteration) counts[Math.min(iteration, this.last)]++;
    this.firstStep = offsets(counts);
    /** Whether some iteration has more moves than agents. */
    this.repeats = counts.some((_, k) => this.firstMove[this.firstStep[k + 1]] - this.firstMove[this.firstStep[k]] > this.size[this.firstStep[k]] && k > 0);
    this.oneKindOfMove = new Set(this.phase.filter((_, step) => this.tried[step])).size === 1;
    let cast = 0;
    this.firstRole = new Map(Object.keys(this.forecasts).map((step) => [Number(step), (cast += this.size[step]) - this.size[step]]));
    this.used = new Set(this.phase);
    const infeasible = packed.infeasible && typed(packed.infeasible, Uint8Array);
    this.#unfold(typed(packed.changed, Uint8Array), typed(packed.agents, Float64Array), infeasible);
    this.infeasibleMoves = infeasible?.subarray(infeasible.length - this.kept.length);
    this.#link(typed(packed.origins, Float64Array));
    this.table = packed.table && new Table(packed, this);
  }

  #unfold(changed, news, infeasible) {
    const { firstRow, size } = this;
    const flags = (this.infeasible = infeasible && new Uint8Array(firstRow.at(-1)));
    const agents = (this.agents = new Float64Array(3 * firstRow.at(-1)));
    for (let step = 0, next = 0; step < size.length; step++) {
      const first = firstRow[step];
      const end = firstRow[step + 1];
      if (step) {
        const from = firstRow[step - 1];
        const to = from + Math.min(size[step - 1], size[step]);
        agents.copyWithin(3 * first, 3 * from, 3 * to);
        flags?.copyWithin(first, from, to);
      }
      for (let row = first; row < end; row++) {
        if (!((changed[row >> 3] >> (row & 7)) & 1)) continue;
        if (flags) flags[row] = infeasible[next / 3];
        for (let c = 0; c < 3; c++) agents[3 * row + c] = news[next++];
      }
    }
  }

  /** Methods may sort or shrink their population, so an agent is known by where it was, not by its number. */
  #link(keptOrigins) {
    const { agents, firstRow, firstMove, size, who, kept } = this;
    const origins = (this.origins = new Float64Array(this.candidates.length));
    const parents = (this.parent = new Int32Array(firstRow.at(-1)).fill(-1));
    const came = (this.came = parents.slice());
    const mark = (this.mark = new Uint16Array(firstRow.at(-1)));
    const arrived = new Int32Array(this.population).fill(-1);
    for (let step = 1, next = 0; step < size.length; step++) {
      const phase = this.phase[step];
      const before = size[step - 1];
      for (let move = firstMove[step]; move < firstMove[step + 1]; move++) {
        const row = firstRow[step] + who[move];
        for (let c = 0; c < 3; c++) origins[3 * move + c] = kept[move] ? keptOrigins[next++] : agents[3 * row + c];
        if (kept[move]) arrived[who[move]] = move;
      }
      for (let agent = 0, row = firstRow[step], count = size[step]; agent < count; agent++, row++) {
        const move = arrived[agent];
        arrived[agent] = -1;
        const x = move < 0 ? agents[3 * row] : origins[3 * move];
        const y = move < 0 ? agents[3 * row + 1] : origins[3 * move + 1];
        let parent = row - before;
        if (agent >= before || agents[3 * parent] !== x || agents[3 * parent + 1] !== y) parent = this.#find(step - 1, agent, x, y);
        parents[row] = parent;
        mark[row] = move >= 0 || parent < 0 ? phase : mark[parent];
        came[row] = move >= 0 || parent < 0 ? parent : came[parent];
      }
    }
  }

  #find(step, agent, x, y) {
    for (let k = 0, size = this.size[step]; k < size; k++) {
      const row = this.firstRow[step] + ((agent + k) % size);
      if (this.agents[3 * row] === x && this.agents[3 * row + 1] === y) return row;
    }
    return -1;
  }

  /** The number of the move that `agent` tries in `step`, or −1. */
  moveOf(step, agent) {
    const at = this.who.subarray(this.firstMove[step], this.firstMove[step + 1]).indexOf(agent);
    return at < 0 ? -1 : this.firstMove[step] + at;
  }

  /** How many moves the steps from `first` to `last` try, and how many they keep. */
  tally(first, last) {
    const kept = this.kept.subarray(this.firstMove[first], this.firstMove[last + 1]);
    return { tried: kept.length, kept: kept.reduce((sum, one) => sum + one, 0) };
  }

  /** After a step that foretells the moves: for each agent, the place in `cast` of its phase. */
  rolesAt(step) {
    const start = this.firstRole.get(step);
    return start == null ? null : this.roles.subarray(start, start + this.size[step]);
  }

  /** The best point, its cost and the evaluations spent, once `step` is done. */
  standing(step) {
    const iteration = Math.min(this.iteration[step], this.last);
    const ended = step + 1 === this.firstStep[iteration + 1];
    const done = ended ? iteration : Math.max(iteration - 1, 0);
    let [x, y, cost] = this.best.subarray(3 * done, 3 * done + 3);
    let spent = this.evaluations[done];
    let number = this.table?.numbers.best[done];
    const stop = ended ? 0 : this.firstMove[step + 1];
    for (let move = this.firstMove[this.firstStep[iteration]]; move < stop; move++) {
      spent = Math.min(spent + 1, this.evaluations[iteration]);
      // A penalised value does not say whether a point is feasible, so there the best waits for the iteration's end.
      const value = this.candidates[3 * move + 2];
      if (!this.constrained && value < Math.min(cost, 1e300)) {
        [x, y, cost] = this.candidates.subarray(3 * move, 3 * move + 3);
        number = this.table?.numbers.candidates[move];
      }
    }
    return { x, y, cost, spent, number };
  }
}
