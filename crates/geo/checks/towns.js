// Input that several files of tests share.

export const SCRIPT_NAME = "</script><script>window.ran=1</script><img src=x onerror=window.ran=1>";

/** 30 by 30 blocks of 100 m with a vertex every 25 m, 40 shops and 3,000 homes. */
export function gridTown() {
  const [nodes, edges] = [["id,easting,northing"], ["source,target,weight"]];
  const id = (x, y) => x * 1000 + y;
  for (let x = 0; x <= 120; x++) {
    for (let y = 0; y <= 120; y++) {
      if (x % 4 && y % 4) continue;
      nodes.push(`${id(x, y)},${25 * x},${25 * y}`);
      if (x > 0 && y % 4 === 0) edges.push(`${id(x - 1, y)},${id(x, y)},25`);
      if (y > 0 && x % 4 === 0) edges.push(`${id(x, y - 1)},${id(x, y)},25`);
    }
  }
  const points = (name, count) => {
    const point = (_, at) => `${name}${at},${(at * 1237) % 2999},${(at * at * 71 + at) % 2971}`;
    return ["id,easting,northing", ...Array.from({ length: count }, point)];
  };
  const files = { nodes, edges, shops: points("shop", 40), homes: points("home", 3000) };
  return Object.fromEntries(
    Object.entries(files).map(([n, rows]) => [`${n}.csv`, rows.join("\n")]),
  );
}

export const GRID = "edges.csv --undirected --nodes nodes.csv -k 6".split(" ");
