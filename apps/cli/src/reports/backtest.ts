import { formatCount } from '@prophet/core/internal/input';
import type { BacktestReport, EstimatedReplay, Replay } from '@prophet/forecast';
import { amounts, count, percent, table } from './format';

const signed = (gain: number) => `${gain < 0 ? '' : '+'}${percent(gain, 1)}`;
const HEADER = ['policy', 'earned', 'of hindsight', 'over first-come', '90% interval', 'accepted', 'occupancy'];

function rowOf(
  name: string,
  { value, share, gain, interval, accepted, occupancy }: Replay | EstimatedReplay,
  amount: (value: number) => string,
) {
  const range = interval && interval.low < interval.high ? `${signed(interval.low)} to ${signed(interval.high)}` : '';
  return [name, amount(value), percent(share, 1), signed(gain), range, formatCount(accepted), percent(occupancy, 1)];
}

export function reportEstimate({ estimated }: BacktestReport): string | undefined {
  if (!estimated) return undefined;
  const amount = amounts(estimated.hindsight);
  const rows = Object.entries(estimated.results).map(([name, result]) => rowOf(name, result, amount));
  const best = ['best in hindsight', amount(estimated.hindsight), percent(1, 1), '', '', '', ''];
  const title = `Estimate with the turned-away demand: ${count(estimated.requests, 'request')}, as the mean of ${estimated.draws} replays`;
  return `${title}\n${table('lrrrrrr', [HEADER, ...rows, best])}`;
}

export function reportReplay({ results, hindsight, requests, estimated }: BacktestReport): string {
  const amount = amounts(hindsight.value);
  const rows = [...Object.entries(results), ['best in hindsight', hindsight] as const].map(([name, result]) =>
    rowOf(name, result, amount),
  );
  return `Replay of the ${count(requests.length, 'logged request')}${estimated ? ' alone' : ''}\n${table('lrrrrrr', [HEADER, ...rows])}`;
}

type ResourceReplay = NonNullable<Replay['byResource']>[string];

/** More resources than this do not fit a screen, so only those that gain and lose the most are shown. */
const RESOURCES_SHOWN = 10;

/** The first policy that sets prices, in the estimate if there is one. */
export function reportByResource({ results, estimated, resources }: BacktestReport): string | undefined {
  const [name, result] = Object.entries(estimated?.results ?? results).find(([each]) => each !== 'first-come') ?? [];
  if (!result?.byResource) return undefined;
  const all = Object.entries<ResourceReplay>(result.byResource);
  const amount = amounts(result.value);
  const hasUpgrades = all.some(([, { upgraded }]) => upgraded !== undefined);
  const rowOf = (label: string, some: typeof all) => {
    const sumOf = (key: keyof ResourceReplay) => some.reduce((sum, [, own]) => sum + (own[key] ?? 0), 0);
    const [value, extraValue] = [sumOf('value'), sumOf('extraValue')];
    return [
      label,
      formatCount(some.reduce((sum, [resource]) => sum + resources[resource], 0)),
      amount(value),
      `${extraValue < 0 ? '' : '+'}${amount(extraValue)}`,
      value > extraValue ? signed(extraValue / (value - extraValue)) : '',
      hasUpgrades ? formatCount(sumOf('upgraded')) : '',
    ];
  };
  const isMany = all.length > RESOURCES_SHOWN;
  const rows = (isMany ? all.sort(([, a], [, b]) => b.extraValue - a.extraValue) : all).map((one) =>
    rowOf(one[0], [one]),
  );
  if (isMany) {
    const others = all.slice(RESOURCES_SHOWN / 2 - 1, 1 - RESOURCES_SHOWN / 2);
    rows.splice(RESOURCES_SHOWN / 2 - 1, others.length, rowOf(count(others.length, 'other'), others));
  }
  const header = ['booked as', 'units', 'earned', 'over first-come', '', hasUpgrades ? 'upgraded' : ''];
  const title = `The ${name} prices by resource${estimated ? ', in the estimate' : ''}${isMany ? ' (--json lists all)' : ''}`;
  return `${title}\n${table('lrrrrr', [header, ...rows, rowOf('all', all)])}`;
}

export function reportAccuracy({ accuracy }: BacktestReport): string | undefined {
  if (accuracy.length === 0) return undefined;
  const rows = accuracy.map(({ ahead, held, error, lastCycleError }) => [
    `${ahead.from} to ${ahead.to}`,
    ...[held, error, lastCycleError].map((units) => units.toFixed(1)),
  ]);
  return `How far off the forecast of occupied units was, on average\n${table('lrrr', [['days ahead', 'units occupied', 'error', 'error of copying the last cycle'], ...rows])}`;
}

export function reportCaveat({ replan, refresh }: BacktestReport, dates: boolean): string {
  const every = (length: number) =>
    !dates ? length : Number.isInteger(length) ? count(length, 'day') : count(24 * length, 'hour');
  const planning =
    replan === 'never'
      ? 'It made one plan from all the stays before the window, which is more than was known when the first bookings came.'
      : `It planned again every ${every(replan)}, from only what was known by then.`;
  const floors = refresh
    ? `\nPrices were floors for each night or hour, set every ${every(refresh)} and summed over each stay.`
    : '';
  return `This is a replay, not a guarantee. ${planning}${floors}`;
}
