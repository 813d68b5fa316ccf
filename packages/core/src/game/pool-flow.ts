// The heaviest intervals that fit in a pool, as a flow of least cost. Each unit of the pool travels along the line of
// maximal overlaps, and may jump an interval to earn its value. Units are sent one at a time along a shortest path,
// which may undo earlier jumps; potentials keep the costs non-negative for Dijkstra's search. O(units · n log n).

export interface Span {
  readonly first: number;
  readonly end: number;
  readonly value: number;
}

/** A binary heap of nodes by distance. A node may be in it several times. */
class Queue {
  private readonly nodes: number[] = [];
  private readonly keys: number[] = [];

  private set(at: number, node: number, key: number): void {
    this.nodes[at] = node;
    this.keys[at] = key;
  }

  push(node: number, key: number): void {
    let at = this.nodes.length;
    for (let up = (at - 1) >> 1; at > 0 && this.keys[up] > key; at = up, up = (at - 1) >> 1)
      this.set(at, this.nodes[up], this.keys[up]);
    this.set(at, node, key);
  }

  pop(): number | undefined {
    const { nodes, keys } = this;
    const top = nodes[0];
    const node = nodes.pop() as number;
    const key = keys.pop() as number;
    let at = 0;
    for (let child = 1; child < nodes.length; at = child, child = 2 * at + 1) {
      if (keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      this.set(at, nodes[child], keys[child]);
    }
    if (nodes.length > 0) this.set(at, node, key);
    return top;
  }
}

const ALONG = -1;
const BACK = -2;

/** Which of the runs, on the points 0..points−1, to choose so that no point is in more than `units`. */
export function* packPool(runs: readonly Span[], points: number, units: number): Generator<number, Uint8Array> {
  const touching = Array.from({ length: points + 1 }, (): number[] => []);
  runs.forEach(({ first, end }, i) => {
    touching[first].push(i);
    touching[end].push(i);
  });
  const chosen = new Uint8Array(runs.length);
  const idle = new Int32Array(points); // the units that pass each point unused
  const potential = new Float64Array(points + 1);
  const via = new Int32Array(points + 1).fill(ALONG);
  for (let node = 1; node <= points; node++) {
    potential[node] = potential[node - 1];
    for (const i of touching[node]) {
      if (runs[i].end !== node || potential[runs[i].first] - runs[i].value >= potential[node]) continue;
      potential[node] = potential[runs[i].first] - runs[i].value;
      via[node] = i;
    }
  }

  function search(): void {
    const distance = new Float64Array(points + 1).fill(Infinity);
    const done = new Uint8Array(points + 1);
    const queue = new Queue();
    const relax = (from: number, to: number, cost: number, arc: number) => {
      const through = distance[from] + Math.max(0, cost + potential[from] - potential[to]);
      if (done[to] || through >= distance[to]) return;
      distance[to] = through;
      via[to] = arc;
      queue.push(to, through);
    };
    distance[0] = 0;
    for (let node: number | undefined = 0; node !== undefined; node = queue.pop()) {
      if (done[node]) continue;
      done[node] = 1;
      if (node < points) relax(node, node + 1, 0, ALONG);
      if (idle[node - 1] > 0) relax(node, node - 1, 0, BACK);
      for (const i of touching[node]) {
        const { first, end, value } = runs[i];
        if (node === (chosen[i] ? end : first)) relax(node, first + end - node, chosen[i] ? value : -value, i);
      }
    }
    for (let node = 0; node <= points; node++) potential[node] += distance[node];
  }

  for (let unit = 0, jumps = 1; unit < units && jumps > 0; unit++) {
    if (unit > 0) search();
    jumps = 0;
    for (let node = points; node > 0; ) {
      const arc = via[node];
      if (arc === ALONG) idle[--node]++;
      else if (arc === BACK) idle[node++]--;
      else {
        chosen[arc] ^= 1;
        node = runs[arc].first + runs[arc].end - node;
        jumps++;
      }
    }
    yield unit / units;
  }
  return chosen;
}
