// The whole process of `prophet price`, beside the baseline, and `prophet evaluate` on one thread and on all.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { wholeProcess } from './measure.mjs';
import { LARGE, withGroupsAndCancellations, workload } from './workloads.mjs';

const folder = mkdtempSync(join(tmpdir(), 'prophet-bench-'));
const prophet = (...args) => wholeProcess('../apps/cli/dist/index.js', ...args, '--json');
const cost = ({ ok, time, megabytes }) => `${ok ? '' : 'fails after '}${time.toFixed(1)} s, ${megabytes} MB`;

try {
  let server;
  for (const [name, shape] of Object.entries(LARGE)) {
    const file = join(folder, `${name}.json`);
    writeFileSync(file, JSON.stringify(workload(shape)));
    const threshold = prophet('price', file, '--policy', 'threshold');
    server ??= threshold;
    const { planValue, upperBound } = JSON.parse(threshold.stdout).certificate;
    console.log(
      `${name}: threshold ${cost(threshold)}, ${(threshold.time / server.time).toFixed(1)} × server, gap ${(100 - (100 * planValue) / upperBound).toFixed(3)}%`,
    );
    if (name === 'server' || name === 'bundles') {
      const baseline = wholeProcess('baseline.mjs', file);
      const optimum = JSON.parse(baseline.stdout).certificate.planValue;
      console.log(
        `  baseline ${cost(baseline)}; threshold takes ${(threshold.time / baseline.time).toFixed(2)} of it, and plans ${((100 * planValue) / optimum).toFixed(2)}% of its value`,
      );
    }
    const guarded = prophet('price', file);
    console.log(`  guarded ${cost(guarded)}${guarded.stderr.includes('note:') ? ', falling back to threshold' : ''}`);
    if (name === 'pool') {
      const groups = join(folder, 'groups.json');
      writeFileSync(groups, JSON.stringify(withGroupsAndCancellations(workload(shape))));
      for (const [policy, plain] of Object.entries({ threshold, guarded })) {
        const found = prophet('price', groups, '--policy', policy);
        console.log(
          `  ${policy} with units and cancellations: ${cost(found)}, ${(found.time / plain.time).toFixed(2)} × the plain pool`,
        );
      }
    }
    if (name !== 'million')
      console.log(`  threshold with --gap 0: ${cost(prophet('price', file, '--policy', 'threshold', '--gap', '0'))}`);
  }
  const [one, all] = [['--threads', '1'], []].map((flags) =>
    prophet('evaluate', join(folder, 'server.json'), '--policies', 'threshold', '--runs', '1500', ...flags),
  );
  console.log(
    `1,500 runs of server: one thread ${cost(one)}; every core ${cost(all)}; ${one.stdout === all.stdout ? 'the same' : 'DIFFERENT'} results`,
  );
} finally {
  rmSync(folder, { recursive: true });
}
