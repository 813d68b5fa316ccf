import {
  type Certificate,
  evaluate,
  type PolicyName,
  parseProblem,
  policyNames,
  price,
  type ResidualName,
  type Result,
} from '@prophet/core';
import { type Command, Option } from 'commander';
import { readFile } from '../files';
import { jsonOption, namesFrom, residualOption, wholeNumber } from '../options';
import { CAVEAT } from '../reports/certificate';
import { amounts, count, paragraphs, percent, table } from '../reports/format';
import { oneLine, print, printJson, withProgress } from '../terminal';

interface Flags {
  policies?: (PolicyName | 'prophet')[];
  exact?: boolean;
  runs: number;
  seed: number;
  residual?: ResidualName;
  json?: boolean;
}

function reportResults(results: Record<string, Result>, { upperBound, floor }: Certificate): string {
  const amount = amounts(upperBound);
  const floors: Record<string, number> = { threshold: floor };
  const rows = Object.entries(results).map(([name, { mean, stdErr, samples }]) => [
    name,
    amount(mean),
    samples ? `± ${amount(1.96 * stdErr)}` : 'exact',
    percent(mean, upperBound),
    name in floors ? amount(floors[name]) : '',
  ]);
  const header = ['policy', 'mean welfare', '95% interval', 'of the bound', 'proven floor'];
  return table('lrrrr', [
    header,
    ...rows,
    ['upper bound', amount(upperBound), '', percent(upperBound, upperBound), ''],
  ]);
}

async function run(path: string, flags: Flags): Promise<void> {
  const { policies, exact, runs, seed, residual } = flags;
  const problem = readFile(path, parseProblem);
  const work = withProgress();
  const pricing = await price(problem, { ...work, residual });
  const results = await evaluate(pricing, { ...work, policies, exact, runs, seed });
  const { certificate } = pricing;
  if (flags.json) {
    const figures = Object.entries(results).map(([name, { samples: _, ...rest }]) => [name, rest]);
    return printJson({ certificate, results: Object.fromEntries(figures) });
  }
  const method = exact ? 'exact expectations' : `${count(runs, 'simulated horizon')}, seed ${seed}`;
  print(paragraphs(`${oneLine(problem.name ?? path)}: ${method}`, reportResults(results, certificate), CAVEAT));
}

export function addEvaluate(program: Command): void {
  const known = [...policyNames, 'prophet' as const];
  program
    .command('evaluate')
    .description('measure what policies earn when arrivals follow the forecast')
    .argument('<problem>', 'a problem file (JSON), or - for standard input')
    .option('--policies <names>', `comma-separated, from ${known.join(', ')}`, namesFrom(known))
    .addOption(new Option('--exact', 'compute expectations exactly (small problems)').conflicts(['runs', 'seed']))
    .option('--runs <n>', 'how many horizons to simulate', wholeNumber(2), 1000)
    .option('--seed <n>', 'the seed of the simulation', wholeNumber(0), 1)
    .addOption(residualOption())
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
