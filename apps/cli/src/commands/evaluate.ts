import { type Certificate, type Estimate, policyNames, type Result } from '@prophet/core';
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
import { checkPolicies, type PlanFlags, priceProblem, readProblem } from '../problems';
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
  json?: boolean;
}

function reportResults(
  results: Record<string, Result>,
  { upperBound, objective }: Certificate,
  withPayments: boolean,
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
  return table(
    'lrrrrr',
    [header, ...rows, bound].map((row) => (withPayments ? row : row.with(-1, ''))),
  );
}

async function run(path: string, flags: Flags): Promise<void> {
  const problem = readProblem(path);
  const { policies, exact, runs = defaultRuns(problem.model.slotStart.length - 1), seed, threads } = flags;
  checkLimit('runs', runs, MAX_RUNS, 'Ask for fewer.');
  checkPolicies(problem, policies ?? []);
  const priced = await priceProblem(problem, flags, withProgress());
  const results = await (exact
    ? priced.evaluate(policies, { exact })
    : simulate(priced, policies, runs, seed, threads));
  const { certificate } = priced.pricing;
  if (flags.json)
    return print(JSON.stringify({ certificate, results }, (key, value) => (key === 'samples' ? undefined : value)));
  const method = exact ? 'exact expectations' : `${count(runs, 'simulated horizon')}, seed ${seed}`;
  print(
    paragraphs(
      `${oneLine(problem.name ?? path)}: ${method}`,
      reportResults(results, certificate, problem.kind === 'auction'),
      CAVEAT,
    ),
  );
}

export function addEvaluate(program: Command): void {
  const known = [...policyNames, 'prophet' as const];
  program
    .command('evaluate')
    .description('measure what policies earn when arrivals follow the forecast')
    .argument('<problem>', 'a problem file (JSON), or - for standard input')
    .option(
      '--policies <names>',
      `comma-separated, from ${known.join(', ')} (default: those that suit the problem)`,
      namesFrom(known),
    )
    .addOption(new Option('--exact', 'compute expectations exactly (small problems)').conflicts(['runs', 'seed']))
    .option('--runs <n>', 'how many horizons to simulate (default: 1000, or fewer on a large problem)', wholeNumber(2))
    .option('--seed <n>', 'the seed of the simulation', wholeNumber(0), 1)
    .option('--threads <n>', 'how many threads simulate; the result is the same (default: every core)', wholeNumber(1))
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
  prophet evaluate examples/example-1.json --exact --policies threshold,optimal,prophet`,
    )
    .action(run);
}
