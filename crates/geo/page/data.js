// What src/map/html.rs wrote into the page. A spot is a vertex or, after those, an origin.

export const byId = (id) => document.getElementById(id);

export const about = JSON.parse(byId("about").textContent);
export const vertexCount = about.vertices.length;
export const spotCount = vertexCount + about.origins.length;

/** x and y of each spot, in metres from the centre. */
export const positions = new Float32Array(decode("positions"));
/** The two ends of each edge. */
export const edges = new Uint32Array(decode("edges"));
export const markerNeighbors = new Uint32Array(decode("marker-neighbors"));
export const markerPositions = new Float32Array(decode("marker-positions"));

const neighbors = new Uint32Array(decode("neighbors"));
const distances = new Float32Array(decode("distances"));

function decode(id) {
  const element = byId(id);
  const text = atob(element.textContent);
  element.remove();
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes.buffer;
}

/** The distance at a rank, from 0, of a spot's row; infinite beyond the row's end. */
export function distanceAt(spot, rank) {
  return rank < about.k ? distances[spot * about.k + rank] : Infinity;
}

/** The neighbor at a rank of a spot's row; -1 beyond the row's end. */
export function neighborAt(spot, rank) {
  return distanceAt(spot, rank) < Infinity ? neighbors[spot * about.k + rank] : -1;
}

export function rowOf(spot) {
  const row = [];
  for (let rank = 0; neighborAt(spot, rank) >= 0; rank++) {
    row.push({ neighbor: neighborAt(spot, rank), distance: distanceAt(spot, rank) });
  }
  return row;
}

export function pairAt(pairs, index) {
  return [pairs[2 * index], pairs[2 * index + 1]];
}

export function neighborPosition(neighbor) {
  const marker = markerNeighbors.indexOf(neighbor);
  return marker < 0 ? pairAt(positions, neighbor) : pairAt(markerPositions, marker);
}

export function neighborName(neighbor) {
  if (!about.places) return spotName(neighbor);
  const [id, name] = about.places[neighbor];
  return name ?? (/^(\w+\/)?\d+$/.test(id) ? `place ${id}` : id);
}

export function spotName(spot) {
  if (spot < vertexCount) return `vertex ${about.vertices[spot]}`;
  const [id, name] = about.origins[spot - vertexCount];
  return name ?? id;
}
