// Each is a lazy depth-first search, so the first few of a great many come at once.
import { closure } from './derived';
import { independentSet } from './independent-set';
import type { Matroid } from './matroid';
import { range } from './validate';

/** Visits a tree without recursion, which a matroid of high rank would overflow. */
function* walk<Node>(root: Node, childrenOf: (node: Node) => Iterator<Node>): Generator<Node> {
  yield root;
  for (const path = [childrenOf(root)]; path.length > 0; ) {
    const { done, value } = path[path.length - 1].next();
    if (done) path.pop();
    else {
      yield value;
      path.push(childrenOf(value));
    }
  }
}

const after = (set: readonly number[], size: number) => range(size).slice((set.at(-1) ?? -1) + 1);

/** Every largest independent set, in lexicographic order. */
export function* bases(matroid: Matroid): Generator<number[]> {
  const rank = matroid.rank(range(matroid.size));
  function* longer(set: number[]) {
    const rest = set.length < rank ? after(set, matroid.size) : [];
    for (let i = 0; i < rest.length && matroid.rank([...set, ...rest.slice(i)]) === rank; i++)
      if (matroid.rank([...set, rest[i]]) > set.length) yield [...set, rest[i]];
  }
  for (const set of walk([], longer)) if (set.length === rank) yield [...set];
}

/** Whether each member of an independent set is in some circuit within that set and the later elements. */
function mayClose(matroid: Matroid, set: readonly number[]): boolean {
  const basis = independentSet(matroid, set);
  const open = new Set(set);
  for (const e of after(set, matroid.size))
    if (open.size > 0 && !basis.add(e)) for (const member of basis.circuit(e) ?? []) open.delete(member);
  return open.size === 0;
}

/** Every smallest dependent set, in lexicographic order. */
export function* circuits(matroid: Matroid): Generator<number[]> {
  function* longer({ set, closed }: { set: number[]; closed: boolean }) {
    if (closed) return;
    const chosen = independentSet(matroid, set);
    for (const e of after(set, matroid.size)) {
      const circuit = chosen.circuit(e);
      const next = [...set, e];
      if (circuit ? circuit.length === next.length : mayClose(matroid, next))
        yield { set: next, closed: circuit !== undefined };
    }
  }
  for (const { set, closed } of walk({ set: [], closed: false }, longer)) if (closed) yield set;
}

/** Every set that is its own closure, once. */
export function* flats(matroid: Matroid): Generator<number[]> {
  function* larger({ set, from }: { set: number[]; from: number }) {
    const members = new Set(set);
    for (let e = from; e < matroid.size; e++) {
      const flat = members.has(e) ? set : closure(matroid, [...set, e]);
      // A flat is reached only by the least element that it adds.
      if (flat.find((other) => !members.has(other)) === e) yield { set: flat, from: e + 1 };
    }
  }
  for (const { set } of walk({ set: closure(matroid, []), from: 0 }, larger)) yield [...set];
}
