// A spot's shortest routes, found when it is clicked.
//
// The rules are those of src/snap: a route leaves a street by an end, or stays on it. Only a route
// that costs what the row says is drawn, so rounding can lose one but never bend it.
//
// A leg is a part of a `street` between the shares `from` and `to`, and has a `cost`.

import { about, pairAt } from "./data.js";
import { Network, NO_ARC } from "./network.js";
import { vertices } from "./spots.js";
import { courseBetween, streets } from "./streets.js";

/** The relative error of 32-bit floats and of spans, with room to spare. */
const ROUNDING = 1e-6;
/** How far the search goes, relative to the row. */
const SEARCH_MARGIN = 1.01;

let network = null;

/** For each of the `entries` of a spot's row, the points of its route on the streets, or null. */
export function findCourses({ neighbors, rounded }, spot, entries) {
  if (!about.hasRoutes || !entries.length) return entries.map(() => null);
  network ??= new Network();
  const slack = rounded ? 0.5 : 0;
  const seeds = spot.accesses.flatMap((access) => linksOf(access, true));
  const tree = network.search(seeds, (entries.at(-1).distance + slack) * SEARCH_MARGIN);
  return entries.map(({ neighbor, distance }) => {
    const goals = neighbors.accesses(neighbor);
    const route = cheapest([...routesOnOneStreet(spot.accesses, goals), routeInTree(tree, goals)]);
    const error = route && ROUNDING * (distance + route.doubt) + slack;
    if (route && Math.abs(route.cost - distance) <= error) return courseOf(route);
    // An origin at a place, or inside one, needs no street.
    return spot.isOrigin && distance === 0 ? [] : null;
  });
}

function cheapest(options) {
  const least = (best, it) => (it && it.cost < (best?.cost ?? Infinity) ? it : best);
  return options.reduce(least, null);
}

/** The leg from one span of a street to another. */
function legBetween(street, start, goal) {
  const from = Math.min(Math.max(goal[0], start[0]), start[1]);
  const to = Math.min(Math.max(from, goal[0]), goal[1]);
  const weight = network.weights[2 * street + (to < from ? 1 : 0)];
  return { street, from, to, cost: from === to ? 0 : weight * Math.abs(to - from) };
}

/** The ways between an access and vertices: each a `vertex`, a `cost` and its `legs`. */
function linksOf({ vertex, street, span, cost }, isStart) {
  if (span === undefined) return [{ vertex, cost, legs: [] }];
  return (streets.isDeadEnd[street] ? [0] : [0, 1]).map((end) => {
    const tip = [end, end];
    const leg = isStart ? legBetween(street, span, tip) : legBetween(street, tip, span);
    return { vertex: streets.ends[2 * street + end], cost: cost + leg.cost, legs: [leg] };
  });
}

function routesOnOneStreet(starts, goals) {
  const route = (start, goal) => {
    const legs = [legBetween(start.street, start.span, goal.span)];
    return { cost: start.cost + legs[0].cost + goal.cost, legs, doubt: doubtOf(legs) };
  };
  const beside = (start) => goals.filter((goal) => goal.span && goal.street === start.street);
  return starts.flatMap((start) => beside(start).map((goal) => route(start, goal)));
}

function routeInTree({ costs, arcs, seedAt }, goals) {
  const links = goals.flatMap((access) => linksOf(access, false));
  const last = cheapest(links.map((link) => ({ ...link, cost: costs[link.vertex] + link.cost })));
  if (last === null) return null;
  const middle = [];
  let { vertex } = last;
  for (; arcs[vertex] !== NO_ARC; vertex = streets.ends[arcs[vertex]]) {
    const arc = arcs[vertex];
    middle.push({ street: arc >> 1, from: arc & 1, to: 1 - (arc & 1) });
  }
  const first = seedAt.get(vertex);
  const legs = first.legs.concat(middle.reverse(), last.legs);
  return { cost: last.cost, legs, vertex, doubt: doubtOf([...first.legs, ...last.legs]) };
}

/** A rounded span errs by a share of its whole street's weight. */
function doubtOf(legs) {
  const weights = legs.flatMap(({ street }) => pairAt(network.weights, street));
  return weights.filter(Number.isFinite).reduce((sum, weight) => sum + weight, 0);
}

function courseOf({ legs, vertex }) {
  if (!legs.length) return [pairAt(vertices.positions, vertex)];
  return legs.flatMap(({ street, from, to }) => courseBetween(street, from, to));
}
