/** Draw the agents of one moment: their trails, their moves, and the best so far. */

import { arrow, cross, marker, ring, stroke } from "./marks.js";

const TRAIL_ITERATIONS = 4;
const ROLES = ["exploit", "explore", "fall"];

const between = (a, b, share) => [a[0] + (b[0] - a[0]) * share, a[1] + (b[1] - a[1]) * share];

/** How far along its part from `from` to `to` a step's time `t` is, with a soft start and end. */
export function eased(t, from, to) {
  const share = Math.max(0, Math.min((t - from) / (to - from), 1));
  return share * share * (3 - 2 * share);
}

/** In a phase, the arrows grow first. Then each is kept or rejected, and the agents that are kept swim. */
const grown = ({ t }) => eased(t, 0, 0.4);
const judged = ({ t }) => t > 0.55;
const swum = ({ t, phased }) => (phased ? eased(t, 0.6, 1) : eased(t, 0, 1));

/** Each agent's row now, its row before the moment's steps, and where it is on screen. */
export function places(moment, lens) {
  const { run, first, step } = moment;
  return Array.from({ length: run.size[step] }, (_, agent) => {
    const row = run.firstRow[step] + agent;
    let before = row;
    for (let s = step; s >= first && run.parent[before] >= 0; s--) before = run.parent[before];
    const at = between(lens.point(run.agents, before), lens.point(run.agents, row), swum(moment));
    return { agent, row, before, at };
  });
}

function drawTrails(ctx, moment, lens, agents) {
  const { run, first } = moment;
  const now = run.iteration[moment.step] + moment.t - 1;
  const segment = (from, to, row, age) => {
    ctx.globalAlpha = 0.8 * Math.max(1 - age / TRAIL_ITERATIONS, 0) ** 2;
    ctx.beginPath();
    ctx.moveTo(...from);
    ctx.lineTo(...to);
    stroke(ctx, run.phases[run.mark[row]].colour, lens.radius * 0.3);
  };
  for (const { row, before, at } of agents) {
    if (row !== before) segment(lens.point(run.agents, before), at, row, 0);
    for (let step = first - 1, later = before; step > 0 && run.parent[later] >= 0; step--) {
      const age = now - run.iteration[step];
      if (age >= TRAIL_ITERATIONS) break;
      const earlier = run.parent[later];
      const [from, to] = [lens.point(run.agents, earlier), lens.point(run.agents, later)];
      if (from[0] !== to[0] || from[1] !== to[1]) segment(from, to, later, age);
      later = earlier;
    }
  }
}

function drawMoves(ctx, moment, lens, whale) {
  const { run, step } = moment;
  const { colour } = run.phases[run.phase[step]];
  for (const kept of [0, 1]) {
    for (let move = run.firstMove[step]; move < run.firstMove[step + 1]; move++) {
      if (run.kept[move] !== kept) continue;
      const [from, to] = [lens.point(run.origins, move), lens.point(run.candidates, move)];
      const aside = whale != null && whale !== run.who[move];
      ctx.globalAlpha = aside ? 0.16 : judged(moment) && !kept ? 0.75 : 1;
      if (!judged(moment)) arrow(ctx, from, between(from, to, grown(moment)), colour);
      else if (kept) {
        ring(ctx, ...from, 2.5, colour, 1.6, "#101c28");
        arrow(ctx, from, to, colour, { width: 3.2, short: (lens.radius + 2) * swum(moment) });
      } else {
        arrow(ctx, from, to, colour, { width: 1.4, dashed: true });
        cross(ctx, ...to, lens.radius * 0.6, colour);
      }
    }
  }
}

/**
 * @param {import("./playhead.js").Moment} moment
 * @param {{trails: boolean, whale: number | null}} look
 * @returns {{agent: number, at: number[]}[]} where the agents were drawn
 */
export function drawPod(ctx, moment, lens, { trails, whale }) {
  const { run, step, phased, live } = moment;
  const agents = places(moment, lens);
  const roles = phased && live && run.rolesAt(step);
  const moving = phased && live && run.tried[step] > 0;
  if (trails && !phased) drawTrails(ctx, moment, lens, agents);
  if (moving) drawMoves(ctx, moment, lens, whale);
  for (const foreground of [false, true]) {
    for (const { agent, row, at } of agents) {
      const takesPart = moving && run.moveOf(step, agent) >= 0;
      const chosen = whale == null || !phased ? takesPart || !moving : agent === whale;
      if (chosen !== foreground) continue;
      let phase = run.phases[takesPart ? run.phase[step] : run.mark[row]];
      if (roles) phase = run.phases.find(({ name }) => name === ROLES[roles[agent]]) ?? phase;
      else if (phased && live && !takesPart) phase = run.phases[0];
      ctx.globalAlpha = chosen ? 1 : 0.55;
      if (lens.holds(at)) marker(ctx, ...at, lens.radius * (chosen ? 1 : 0.7), phase);
    }
  }
  ctx.globalAlpha = 1;
  return agents;
}

/** The best point so far. It waits for the verdict on a step, and then glides to its new place. */
export function bestPlace(moment, lens) {
  const { run, first, step } = moment;
  const [old, now] = [run.standing(Math.max(first - 1, 0)), run.standing(step)];
  if (!(now.cost < Infinity)) return null;
  const to = lens.point([now.x, now.y]);
  return old.cost < Infinity ? between(lens.point([old.x, old.y]), to, swum(moment)) : to;
}
