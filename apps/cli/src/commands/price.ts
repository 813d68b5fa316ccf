import { type Policy, policyNames, savePolicy } from '@prophet/core';
import { type AuctionPolicy, saveAuctionPolicy } from '@prophet/xos';
import { type Command, Option } from 'commander';
import { checkOutput, writeAtomically } from '../files/write';
import { gapOption, jsonOption, modelOption, objectiveOption, residualOption } from '../options';
import { checkPolicies, isAuctionPolicy, type PlanFlags, priceProblem, readProblem } from '../problems';
import { reportCertificate } from '../reports/certificate';
import { count, paragraphs } from '../reports/format';
import { reportPrices } from '../reports/prices';
import { oneLine, print, printJson, withProgress } from '../terminal';

interface Flags extends PlanFlags {
  policy?: string;
  out?: string;
  json?: boolean;
}

function asJson(policy: Policy | AuctionPolicy): object {
  const { certificate, x, pi } = policy.pricing;
  if (isAuctionPolicy(policy))
    return { certificate, items: policy.pricing.problem.items.map((id, i) => ({ id, x: x[i], pi: pi[i] })) };
  const { problem, y } = policy.pricing;
  return { certificate, agents: problem.ids.map((id, t) => ({ id, x: x[t], y: y[t], pi: pi[t] })) };
}

async function run(path: string, flags: Flags): Promise<void> {
  if (flags.out !== undefined) checkOutput(flags.out, path);
  const problem = readProblem(path);
  checkPolicies(problem, flags.policy ? [flags.policy] : []);
  const priced = await priceProblem(problem, flags, withProgress());
  const policy = await priced.policy(flags.policy);
  if (flags.out !== undefined)
    writeAtomically(flags.out, isAuctionPolicy(policy) ? saveAuctionPolicy(policy) : savePolicy(policy));
  if (flags.json) return printJson(asJson(policy));
  const title = `${oneLine(problem.name ?? path)}: ${count(problem.ids.length, problem.kind === 'auction' ? 'bidder' : 'agent')}`;
  print(
    paragraphs(
      title,
      reportCertificate(priced.pricing.certificate, problem.kind),
      reportPrices(policy),
      flags.out && `Wrote the policy to ${oneLine(flags.out)}.`,
    ),
  );
}

export function addPrice(program: Command): void {
  program
    .command('price')
    .description('compute the prices of a problem, and what is proven about them')
    .argument('<problem>', 'a problem file (JSON), or - for standard input')
    .addOption(
      new Option('--policy <name>', 'the pricing policy (default: guarded, or threshold for an auction)').choices(
        policyNames,
      ),
    )
    .addOption(objectiveOption())
    .addOption(modelOption())
    .addOption(residualOption())
    .addOption(gapOption())
    .option('--out <policy>', 'write a policy file, for decide')
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
Examples:
  prophet price examples/van-hire.json --out policy.json
  prophet price examples/rectangles.json --residual fractional --json`,
    )
    .action(run);
}
