import type { ProblemFile } from '@prophet/core';
import { amount } from '@prophet/views';
import rectangles from '../../../../examples/rectangles.json';
import vanHire from '../../../../examples/van-hire.json';
import { type Example, outcomes, type Settings, times } from './example';
import { cancelling, order, revenue, upgrading, wrongForecast } from './extensions';

const vans: Example = {
  id: 'vans',
  title: 'A small rental business',
  sliders: {
    vans: { label: 'Vans', min: 1, max: 4, start: 2 },
    moves: { label: 'What house moves pay (×)', min: 0.25, max: 3, step: 0.25, start: 1 },
    demand: { label: 'How often people call (×)', min: 0.2, max: 1, step: 0.1, start: 1 },
  },
  notice: () =>
    'A long hire early in the week looks like good money, but it keeps a van from the weekend, when house moves pay best. Its price is the later business that it would block, so it is often turned away while vans stand free.',
  build: ({ vans: van, moves, demand }) => ({
    ...vanHire,
    resources: { van, trailer: 1 },
    agents: vanHire.agents.map((agent) => ({
      ...agent,
      values: agent.values.map(({ value, probability }) => ({
        value: value * (agent.id.endsWith('move') ? moves : 1),
        probability: Number((probability * demand).toFixed(4)),
      })),
    })),
  }),
};

const exampleOne: Example = {
  id: 'example-1',
  title: "The paper's Example 1",
  sliders: {
    jobs: { label: 'Short jobs', min: 2, max: 20, start: 9 },
    chance: { label: 'Chance of the long job (ε)', min: 0.01, max: 0.3, step: 0.01, start: 0.02 },
    bonus: { label: 'Its expected bonus (C)', min: 0.5, max: 5, step: 0.5, start: 2 },
  },
  notice: () =>
    'Prices that "start over" keep saving the server for a rare long job even after its turn has passed, and refuse the sure short ones. π counts only what is still to come, so the short jobs are free to enter: compare the two at the foot of the page.',
  build: ({ jobs, chance, bonus }): ProblemFile => ({
    version: 1,
    resources: { server: 1 },
    agents: [
      {
        id: 'long',
        values: outcomes([bonus / chance + jobs + 1, chance]),
        uses: [{ resource: 'server', from: 1, to: jobs + 2 }],
      },
      ...times(jobs, (i) => ({
        id: `s${i + 1}`,
        values: outcomes([1, 1]),
        uses: [{ resource: 'server', from: i + 2, to: i + 2.5 }],
      })),
    ],
  }),
};

const packing: Example = {
  id: 'rectangles',
  title: 'Rectangle packing',
  sliders: {
    shallow: { label: 'Rectangles in all', min: 1, max: 6, start: 4 },
    middle: { label: 'Of depth 2 or more', min: 0, max: 4, start: 2 },
    deep: { label: 'Of depth 3', min: 0, max: 3, start: 1 },
  },
  notice: () =>
    'Widths may not overlap, which is a graph, and only so many rectangles may reach each depth, which is a matroid. Each limit has its own part of the price, π and τ, and together they keep at least a quarter of what the prophet earns.',
  build: ({ shallow, middle, deep }) => ({
    ...rectangles,
    matroid: {
      type: 'laminar',
      sets: rectangles.matroid.sets.map((set, i) => ({ ...set, capacity: [shallow, middle, deep][i] })),
    },
  }),
};

const LINKS = ['AB', 'BC', 'AC', 'CD', 'DE', 'BD', 'AE', 'CE', 'AD', 'BE'];
const CLASHES = [
  ['AB', 'CD'],
  ['BC', 'AE'],
  ['AC', 'BE'],
  ['DE', 'BE'],
  ['BD', 'CE'],
  ['AB', 'AD'],
];

const network: Example = {
  id: 'network',
  title: 'A network with conflicts',
  sliders: {
    clashes: { label: 'Pairs of links that clash', min: 0, max: 6, start: 4 },
    growth: { label: 'How much more later offers pay (×)', min: 1, max: 5, step: 0.5, start: 3 },
  },
  notice: () =>
    'Each offer is to build a link between two towns; the links may form no loop, and some pairs clash. τ changes as the network fills, since each link shuts out others, while π depends only on the clashes still to come.',
  build: ({ clashes, growth }): ProblemFile => ({
    version: 1,
    agents: LINKS.map((id, i) => {
      const base = Math.round(10 * (1 + ((growth - 1) * i) / 9));
      return { id, values: outcomes([base, 0.6], [3 * base, 0.2]) };
    }),
    conflicts: CLASHES.slice(0, clashes).map(([a, b]) => [a, b]),
    matroid: { type: 'graphic', edges: Object.fromEntries(LINKS.map((id) => [id, [id[0], id[1]]])) },
  }),
};

function oneItem({ buyers, growth }: Settings, asGraph: boolean): ProblemFile {
  const agents = times(buyers, (i) => {
    const base = Math.round(10 * growth ** i);
    return {
      id: `buyer ${i + 1}`,
      values: outcomes([base, 0.5], [3 * base, 0.1]),
      uses: asGraph ? [{ resource: 'item' }] : [],
    };
  });
  return asGraph
    ? { version: 1, resources: { item: 1 }, agents }
    : { version: 1, agents, matroid: { type: 'uniform', rank: 1 } };
}

const supply: Example = {
  id: 'supply',
  title: 'One limit, two models',
  sliders: {
    graph: { label: 'Model the single item as', min: 0, max: 1, start: 0, words: ['a matroid', 'a graph'] },
    buyers: { label: 'Buyers', min: 2, max: 10, start: 6 },
    growth: { label: 'Each pays the last one’s price (×)', min: 0.7, max: 1.4, step: 0.05, start: 1 },
  },
  notice: () =>
    'One item is for sale: as a matroid it has one price τ for everyone, and as a graph its price π falls as buyers run out. The paper leaves open how to choose, so "best" prices both and keeps the higher floor.',
  build: (settings) => oneItem(settings, settings.graph === 1),
  rivals: (settings) => ({
    'As a matroid': { file: oneItem(settings, false) },
    'As a graph': { file: oneItem(settings, true) },
    Best: { file: oneItem(settings, settings.graph === 1), options: { model: 'best' } },
  }),
};

const footnote: Example = {
  id: 'footnote',
  title: 'Breaking footnote 4',
  sliders: {
    value: { label: "The rare buyer's value", min: 110, max: 400, step: 10, start: 190 },
    chance: { label: 'Her chance of coming', min: 0.01, max: 0.05, step: 0.005, start: 0.01 },
  },
  notice({ value, chance }) {
    const rare = value * chance;
    const promised = (1 - chance + value * chance) / 2;
    const outcome =
      rare <= 2
        ? `and taking her earns 1, below the promised ${amount(promised)}`
        : 'which here is still enough to refuse her';
    return `Footnote 4 lets the prophet reuse a buyer who was already accepted, so the sure buyer, worth 1, would be charged ${amount(rare / 2)}, ${outcome}. With the two kept apart her price is ${amount(promised)}, and waiting for the rare buyer earns ${amount(rare)}.`;
  },
  build: ({ value, chance }): ProblemFile => ({
    version: 1,
    agents: [
      { id: 'sure', values: outcomes([1, 1]) },
      { id: 'rare', values: outcomes([value, chance]) },
    ],
    matroid: { type: 'uniform', rank: 1 },
  }),
};

export const EXAMPLES = [
  vans,
  cancelling,
  upgrading,
  wrongForecast,
  revenue,
  order,
  exampleOne,
  packing,
  network,
  supply,
  footnote,
];
