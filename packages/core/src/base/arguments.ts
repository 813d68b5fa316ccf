// JavaScript callers get no help from the types, so a wrong kind of argument is named, and not left to fail later.
import { invalid } from './faults';

interface Made {
  kind?: string;
  model?: object;
  problem?: Made;
  pricing?: Made;
}

/** For each thing that a function may need: what makes one, and where its checked problem is. */
const STAGES = {
  problem: { selection: 'parseProblem', auction: 'parseAuction', problemOf: (value?: Made) => value },
  pricing: { selection: 'price', auction: 'priceAuction', problemOf: (value?: Made) => value?.problem },
  policy: {
    selection: 'createPolicy',
    auction: 'createAuctionPolicy',
    problemOf: (value?: Made) => value?.pricing?.problem,
  },
};

export function checkAwaited(value: unknown): void {
  if (value instanceof Promise) throw invalid('', 'An argument is a Promise. Put await before the call that made it.');
}

export function checkMade(
  value: unknown,
  stage: keyof typeof STAGES,
  kind: 'selection' | 'auction' = 'selection',
): void {
  checkAwaited(value);
  const problem = STAGES[stage].problemOf(value as Made);
  if (problem?.model && problem.kind === kind) return;
  const other = problem?.model ? ` This one is for ${kind === 'auction' ? '@prophet/core' : '@prophet/xos'}.` : '';
  throw invalid('', `Expected a ${stage}, as ${STAGES[stage][kind]} returns it.${other}`);
}

/** Refuses options that would otherwise be ignored without a word. */
export function checkOptions(options: object, known: readonly string[]): void {
  const all = [...known, 'signal', 'onProgress', 'onNotice', 'rough', 'hourly'];
  const stray = Object.keys(options).find((key) => !all.includes(key));
  if (stray !== undefined)
    throw invalid(
      'options',
      `there is no option ${JSON.stringify(stray)}. Pass an object with any of ${known.join(', ')}.`,
    );
}
