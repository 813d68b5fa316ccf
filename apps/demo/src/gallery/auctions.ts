import toolHire from '../../../../examples/tool-hire.json';
import type { Example } from './example';

const items = toolHire.agents.flatMap((bidder) => bidder.items.map(({ id }) => id));

export const AUCTIONS: Example[] = [
  {
    id: 'tools',
    seed: 1,
    title: 'Renting tools in bundles',
    sliders: {
      diggers: { label: 'Diggers', min: 1, max: 3, start: 1 },
      drills: { label: 'Drills', min: 1, max: 3, start: 2 },
      hires: { label: 'Most hires in the week (a matroid)', min: 2, max: items.length, start: items.length },
    },
    notice: () =>
      'Each bidder has a few ways to use the tools, called clauses, and buys the bundle that leaves her the most after paying. Prices are posted before she speaks, so she gains nothing by misreporting.',
    build: ({ diggers, drills, hires }) => ({
      ...toolHire,
      resources: { digger: diggers, mixer: 1, drill: drills },
      matroid: { type: 'uniform', rank: hires },
    }),
  },
];
