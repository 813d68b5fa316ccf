import type { Certificate } from '@prophet/core';
import { amounts, brief, percent, table } from './format';

export const CAVEAT = 'A floor is on the average over many horizons, and holds when arrivals follow the forecast.';

function describeD2({ d2 }: Certificate): [string, string] {
  if (!d2) return ['-', 'does not apply to pools; the load takes its place'];
  const bounds = d2.lower === d2.upper ? `${d2.lower}` : `${d2.lower} to ${d2.upper}`;
  return [bounds, 'the most earlier requests that fit together and each block the same one'];
}

/** The certificate in plain words. */
export function reportCertificate(certificate: Certificate, kind: 'selection' | 'auction'): string {
  const { upperBound, planValue, floor, guardedFloor, d1, load, residual } = certificate;
  const amount = amounts(upperBound);
  const gap = 1 - planValue / upperBound;
  const line = (name: string, value: number, meaning: string) => [
    name,
    amount(value),
    percent(value, upperBound),
    meaning,
  ];
  return [
    'What is proven about expected welfare (the sum of the values accepted)',
    table('lrrl', [
      line('upper bound', upperBound, 'not even a clairvoyant expects more'),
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
  ].join('\n');
}
