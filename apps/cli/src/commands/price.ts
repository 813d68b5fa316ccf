import {
  createPolicy,
  type Policy,
  type PolicyName,
  parseProblem,
  policyNames,
  price,
  type ResidualName,
  startRun,
} from '@prophet/core';
import { type Command, Option } from 'commander';
import { readFile } from '../files';
import { jsonOption, residualOption } from '../options';
import { reportCertificate } from '../reports/certificate';
import { amounts, brief, count, paragraphs, table } from '../reports/format';
import { oneLine, print, printJson, withProgress } from '../terminal';

interface Flags {
  policy: PolicyName;
  residual?: ResidualName;
  json?: boolean;
}

const ROWS_SHOWN = 20;

function reportAgents(policy: Policy): string {
  const { problem, x, y, pi, certificate } = policy.pricing;
  const run = startRun(policy);
  const amount = amounts(certificate.planValue / x.reduce((sum, mass) => sum + mass, Number.MIN_VALUE));
  const rows = problem.ids.slice(0, ROWS_SHOWN).map((agent, t) => {
    const quote = run.quote({ agent });
    return [
      agent,
      brief(x[t]),
      x[t] > 0 ? amount(y[t]) : '-',
      amount(pi[t]),
      quote.price === null ? 'never' : amount(quote.price),
    ];
  });
  const hidden = problem.ids.length - rows.length;
  return [
    `Prices of the ${policy.name} policy, if nothing has been accepted before`,
    table('lrrrr', [['agent', 'planned (x)', 'mean value (y)', 'blocks (π)', 'price'], ...rows]),
    ...(hidden > 0 ? [`  and ${count(hidden, 'more agent')}: --json lists them all.`] : []),
    '  π is the later business that accepting an agent would block.',
  ].join('\n');
}

async function run(path: string, flags: Flags): Promise<void> {
  const problem = readFile(path, parseProblem);
  const work = withProgress();
  const pricing = await price(problem, { ...work, residual: flags.residual });
  const policy = await createPolicy(pricing, flags.policy, work);
  const { certificate, x, y, pi } = pricing;
  if (flags.json)
    return printJson({ certificate, agents: problem.ids.map((id, t) => ({ id, x: x[t], y: y[t], pi: pi[t] })) });
  const title = `${oneLine(problem.name ?? path)}: ${count(problem.ids.length, 'agent')}`;
  print(paragraphs(title, reportCertificate(certificate), problem.ids.length > 0 && reportAgents(policy)));
}

export function addPrice(program: Command): void {
  program
    .command('price')
    .description('compute the prices of a problem, and what is proven about them')
    .argument('<problem>', 'a problem file (JSON), or - for standard input')
    .addOption(new Option('--policy <name>', 'the pricing policy').choices(policyNames).default('threshold'))
    .addOption(residualOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet price examples/van-hire.json
  prophet price examples/rectangles.json --residual fractional --json`,
    )
    .action(run);
}
