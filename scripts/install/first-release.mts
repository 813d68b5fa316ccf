// A program that compiles and runs against the first release, and so must against every later one. Never edit it.
import {
  type Certificate,
  createPolicy,
  type Decision,
  evaluate,
  guard,
  loadPolicy,
  type PolicyName,
  type ProblemFile,
  ProphetError,
  parseProblem,
  price,
  type Reason,
  type Run,
  type Snapshot,
  savePolicy,
  startRun,
} from '@prophet/core';
import { type Backtest, backtest, type Columns, fit as fitLog, type Log, readLog } from '@prophet/forecast';
import { d2, fromIntervals, type Graph, heaviestIntervals, type Interval, independenceNumber } from '@prophet/graph';
import { solveRelaxation } from '@prophet/lp';
import {
  contraction,
  decompose,
  dual,
  type Matroid,
  maxCommonIndependentSet,
  restriction,
  truncation,
  uniform,
} from '@prophet/matroid';
import {
  type AuctionRun,
  additive,
  createAuctionPolicy,
  fromCatalogue,
  parseAuction,
  priceAuction,
  startAuction,
} from '@prophet/xos';

function expect(what: string, found: unknown, wanted: unknown): void {
  if (JSON.stringify(found) !== JSON.stringify(wanted)) throw new Error(`${what} is ${JSON.stringify(found)}`);
}

// Its own implementations of the interfaces, and exhaustive uses of the unions.
const pair: Matroid = { size: 3, rank: (set) => Math.min(set.length, 2) };
const path: Graph = { size: 2, adjacent: (u, v) => u !== v, neighbours: (v) => [1 - v] };
const isSale: Record<Reason, boolean> = {
  accepted: true,
  'below-price': false,
  quoted: false,
  'sold-out': false,
  conflict: false,
  matroid: false,
  declined: false,
};
const isProven: Record<PolicyName, boolean> = {
  guarded: true,
  adaptive: false,
  threshold: true,
  'bid-price': false,
  'first-come': false,
  'start-over': false,
  optimal: true,
};
const headers: Record<keyof Columns, string> = { at: 'made', start: 'start', end: 'end', value: 'value', resource: '' };
const logged = (run: Run): Run => ({
  quote: (request) => run.quote(request),
  decide: (request) => run.decide(request),
  snapshot: () => run.snapshot(),
  decisionsAfter: (count) => run.decisionsAfter(count),
  accepted: run.accepted,
  welfare: 0,
});

const minors: Matroid[] = [restriction(pair, [0, 1]), contraction(pair, [0]), truncation(pair, 1), ...[pair].map(dual)];
expect(
  'the ranks',
  minors.map((minor) => minor.rank([0, 1])),
  [2, 1, 1, 1],
);
expect('a mixture', decompose(uniform(2, 1), [0.5, 0.5]).length, 2);
expect('a common set', maxCommonIndependentSet(pair, uniform(3, 1)).set.length, 1);
const stays: Interval[] = [
  { from: 0, to: 2 },
  { from: 2, to: 5 },
  { from: 1, to: 4 },
];
expect(
  'the graphs',
  [d2(fromIntervals(stays)).upper, independenceNumber(path).lower, heaviestIntervals(stays, [3, 3, 5]).weight],
  [2, 1, 6],
);
expect('a bound', (await solveRelaxation({ agents: [{ values: [{ value: 4, probability: 0.5 }] }] })).upperBound, 2);

const file: ProblemFile = {
  version: 1,
  resources: { van: 1 },
  agents: [1, 8].map((value, t) => ({
    id: `a${t}`,
    values: [{ value, probability: 0.5 }],
    uses: [{ resource: 'van', from: 2, to: 3 }],
  })),
};
const units: number | undefined = file.resources?.van;
const pricing = await price(parseProblem(file), { gap: 0, plan: 'relaxation' });
const { floor }: Certificate = pricing.certificate;
expect('the floor', [floor, units, file.agents[0].values.map(({ value }) => value)], [4, 1, [1]]);
const policy = loadPolicy(savePolicy(await createPolicy(pricing, 'threshold')));
let run = startRun(policy);
const answer: Decision = logged(run).decide({ agent: 'a0', value: 1 });
const snapshot: Snapshot = run.snapshot();
const version: 1 = snapshot.version;
run = startRun(policy, snapshot);
expect(
  'a run',
  [isSale[answer.reason], answer.price, version, run.decide({ agent: 'a1', value: 8 }).accepted],
  [false, 4, 1, true],
);
const own = guard(await createPolicy(pricing, ({ uses }) => 2 * uses[0].free));
expect(
  'the means',
  Object.values(await evaluate(pricing, { exact: true, policies: [own, 'optimal'] })).map(({ mean }) => mean),
  [4, 4],
);
expect(
  'an error',
  await price(parseProblem(file), { plan: [1] }).catch((error) => error instanceof ProphetError && error.code),
  'invalid',
);

const auction = parseAuction(
  fromCatalogue({
    goods: { saw: {} },
    bidders: [{ id: 'a', valuations: [{ probability: 0.5, ...additive({ saw: 4 }) }] }],
  }),
);
const bidding: AuctionRun = startAuction(await createAuctionPolicy(await priceAuction(auction)));
expect('a bundle', bidding.decide({ agent: 'a', clauses: [{ 'a/saw': 4 }] }).bundle, ['a/saw']);

const log: Log = readLog('made,start,end,value\n0,0,1,1\n1,1,2,2', { columns: headers });
const found: Backtest = await backtest(log, { capacity: 1, from: 1 });
expect('a backtest', [found.hindsight.value, found.policies.guarded.name, isProven.guarded], [2, 'guarded', true]);
expect('a forecast', parseProblem(fitLog(log, { capacity: 1 }).problem).kind, 'selection');
console.log('as released');
