import type { Certificate, Division } from '@prophet/core';
import { oneLine } from '../terminal';
import { amounts, brief, percent, table } from './format';

export const CAVEAT = 'A proven floor is about the average of many runs. It holds when requests come as forecast.';

function describeD2({ d2 }: Certificate): [string, string] {
  if (!d2) return ['-', 'does not apply to pools; the load takes its place'];
  const bounds = d2.lower === d2.upper ? `${d2.lower}` : `${d2.lower} to ${d2.upper}`;
  return [bounds, 'the most earlier requests that fit together and each block the same one'];
}

/** How many other divisions are shown, and how many names of each. */
const SHOWN = 6;

function reportDivision(
  { matroid, graph, others }: Division,
  floor: number,
  amount: (value: number) => string,
): string {
  if (matroid.length + graph.length === 0)
    return 'No limit of this problem can move between the matroid and the graph.';
  const names = (list: readonly string[]) =>
    oneLine(list.slice(0, SHOWN).join(', ') || 'nothing') + (list.length > SHOWN ? ', ...' : '');
  const rest = others.toSorted((a, b) => b.floor - a.floor).slice(0, SHOWN);
  const rows = [
    [names(matroid), amount(floor), 'chosen'],
    ...rest.map((other) => [names(other.matroid), amount(other.floor), '']),
  ];
  return `The best of ${others.length + 1} divisions of the limits\n${table('lrl', [['in the matroid', 'floor', ''], ...rows])}`;
}

/** The certificate in plain words. */
export function reportCertificate(certificate: Certificate, kind: 'selection' | 'auction'): string {
  const { upperBound, planValue, floor, guardedFloor, d1, load, residual, objective, division } = certificate;
  const amount = amounts(upperBound);
  const gap = 1 - planValue / upperBound;
  const line = (name: string, value: number, meaning: string) => [
    name,
    amount(value),
    percent(value, upperBound),
    meaning,
  ];
  return [
    `What is proven about expected ${objective ? 'revenue (the sum of the prices paid)' : 'welfare (the sum of the values accepted)'}`,
    table('lrrl', [
      line(
        'upper bound',
        upperBound,
        objective ? 'no truthful mechanism expects more' : 'not even a clairvoyant expects more',
      ),
      line('plan', planValue, 'the ideal mix of requests that the prices come from'),
      line('floor', floor, 'the threshold policy expects at least this'),
      line(
        'guarded floor',
        guardedFloor,
        `${kind === 'auction' ? "Theorem 2's share, which is never above the floor" : 'the guarded policy expects at least this'}: plan / ((d1 + 1)(load + 1))`,
      ),
    ]),
    ...(gap > 1e-6
      ? [`  Planning stopped ${brief(100 * gap)}% short of the bound. Both floors and the bound are still true.`]
      : []),
    `  ${CAVEAT}`,
    '',
    'What sets the share',
    table('lrl', [
      [
        'd1',
        `${d1}`,
        d1
          ? `a matroid limits the choice (τ comes from the ${residual} residual)`
          : 'no matroid limits the choice, so τ is 0',
      ],
      ['d2', ...describeD2(certificate)],
      ['load', brief(load), 'the most planned demand that stands in the way of one request'],
    ]),
    ...(division ? ['', reportDivision(division, floor, amount)] : []),
  ].join('\n');
}
