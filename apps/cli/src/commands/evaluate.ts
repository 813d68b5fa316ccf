import {
  type Certificate,
  type Estimate,
  type Problem,
  ProphetError,
  policyNames,
  price,
  type Result,
} from '@prophet/core';
import { checkLimit } from '@prophet/core/internal/input';
import { defaultRuns, MAX_RUNS } from '@prophet/core/internal/sampling';
import { type Command, Option } from 'commander';
import {
  gapOption,
  jsonOption,
  modelOption,
  namesFrom,
  objectiveOption,
  residualOption,
  wholeNumber,
} from '../options';
import { checkPolicies, type PlanFlags, priceProblem, readProblem, withPolicies } from '../problems';
import { CAVEAT } from '../reports/certificate';
import { amounts, count, paragraphs, percent, table } from '../reports/format';
import { oneLine, print, withProgress } from '../terminal';
import { simulate } from '../threads';

interface Flags extends PlanFlags {
  policies?: string[];
  exact?: boolean;
  runs?: number;
  seed: number;
  threads?: number;
  truth?: string;
  payments?: boolean;
  json?: boolean;
}

function reportResults(
  results: Record<string, Result>,
  { upperBound, objective }: Pick<Certificate, 'upperBound' | 'objective'>,
  { withPayments, hasFloors }: { withPayments: boolean; hasFloors: boolean },
): string {
  const amount = amounts(upperBound);
  function interval({ stdErr }: Estimate): string {
    if (stdErr === 0) return 'runs all equal';
    return `± ${/[1-9]/.test(amount(1.96 * stdErr)) ? amount(1.96 * stdErr) : (1.96 * stdErr).toExponential(1)}`;
  }
  const rows = Object.entries(results).map(([name, result]) => [
    name,
    amount(result.mean),
    result.samples ? interval(result) : 'exact',
    percent(result.mean, upperBound),
    result.floor === undefined ? '' : amount(result.floor),
    result.payments ? `${amount(result.payments.mean)} ${result.samples ? interval(result.payments) : ''}`.trim() : '',
  ]);
  const header = [
    'policy',
    `mean ${objective ?? 'welfare'}`,
    '95% interval',
    'of the bound',
    'proven floor',
    'payments',
  ];
  const bound = ['upper bound', amount(upperBound), '', percent(upperBound, upperBound), '', ''];
  const hidden = [!withPayments && 'payments', !hasFloors && 'proven floor'];
  const lines = [header, ...rows, bound].map((row) => row.filter((_, column) => !hidden.includes(header[column])));
  return table('l'.padEnd(lines[0].length, 'r'), lines);
}

function readTruth(path: string, forecast: { kind: string }): Problem {
  const truth = readProblem(path);
  if (truth.kind === 'selection' && forecast.kind === 'selection') return truth;
  throw new ProphetError('invalid', 'An auction is evaluated only on its own forecast. Leave out --truth.');
}

async function run(path: string, flags: Flags): Promise<void> {
  const problem = readProblem(path);
  const { policies, exact, runs = defaultRuns(problem.model.slotStart.length - 1), seed, threads } = flags;
  checkLimit('runs', runs, MAX_RUNS, 'Ask for fewer.');
  checkPolicies(problem, policies ?? []);
  const truth = flags.truth === undefined ? undefined : readTruth(flags.truth, problem);
  const work = withProgress();
  const priced = withPolicies((await priceProblem(problem, flags, work)).pricing, work, truth);
  const results = await (exact
    ? priced.evaluate(policies, { exact })
    : simulate(priced, policies, runs, seed, threads));
  const { certificate } = priced.pricing;
  const { objective } = certificate;
  const { upperBound } = truth ? (await price(truth, { ...work, objective, gap: flags.gap })).certificate : certificate;
  if (flags.json) {
    const report = { certificate, truth: truth && { upperBound }, results };
    return print(JSON.stringify(report, (key, value) => (key === 'samples' ? undefined : value)));
  }
  const method = exact ? 'exact expectations' : `${count(runs, 'simulated run')}, seed ${seed}`;
  const columns = { withPayments: flags.payments ?? problem.kind === 'auction', hasFloors: !truth };
  print(
    paragraphs(
      `${oneLine(problem.name ?? path)}: ${method}`,
      reportResults(results, { upperBound, objective }, columns),
      flags.truth === undefined
        ? CAVEAT
        : `The prices come from the forecast. The arrivals and the bound come from ${oneLine(flags.truth)}, so no floor applies.`,
    ),
  );
}

export function addEvaluate(program: Command): void {
  const known = [...policyNames, 'prophet' as const];
  program
    .command('evaluate')
    .description('simulate a problem, and compare what the policies earn')
    .argument('<problem>', 'a problem file (JSON), or - for standard input')
    .option(
      '--policies <names>',
      `comma-separated, from ${known.join(', ')} (default: those that suit the problem)`,
      namesFrom(known),
    )
    .addOption(new Option('--exact', 'compute expectations exactly (small problems)').conflicts(['runs', 'seed']))
    .option('--runs <n>', 'how many runs to simulate (default: 1000, or fewer on a large problem)', wholeNumber(2))
    .option('--seed <n>', 'the seed of the simulation', wholeNumber(0), 1)
    .option('--threads <n>', 'how many threads simulate; the result is the same (default: every core)', wholeNumber(1))
    .option('--truth <problem>', 'draw the arrivals from this problem, which has other values or probabilities')
    .option('--payments', 'also show the sum of the prices that are paid')
    .addOption(objectiveOption())
    .addOption(modelOption())
    .addOption(residualOption())
    .addOption(gapOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet evaluate examples/van-hire.json --runs 10000 --seed 7
  prophet evaluate examples/example-1.json --exact --policies threshold,optimal,prophet
  prophet evaluate forecast.json --truth what-happened.json`,
    )
    .action(run);
}
