// Whole processes under the default policy. The unit is the time that Node takes to read and parse the file of `server`.
// The hotel is generated, unless the environment variable RESORT names a problem file. Clp is timed where it is installed.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { asMps, definition5 } from './definition5.mjs';
import { flatsLog, hotelYear, LARGE, times, workload } from './workloads.mjs';

/** The least time of this many runs is reported. More give steadier figures, and take longer. */
const RUNS = 3;
const CLI = fileURLToPath(new URL('../apps/cli/dist/index.js', import.meta.url));
// biome-ignore lint/suspicious/noUndeclaredEnvVars: turbo does not run the benchmarks
const RESORT = process.env.RESORT;
const folder = mkdtempSync(join(tmpdir(), 'prophet-bench-'));

function save(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function run(command, args, input) {
  const start = performance.now();
  const { status, error, stdout, stderr } = spawnSync(command, args, { input, encoding: 'utf8', timeout: 300_000 });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${error ?? stderr}`);
  return { time: (performance.now() - start) / 1000, stdout };
}

const node = (args, input) => times(RUNS, () => run(process.execPath, args, input)).sort((a, b) => a.time - b.time)[0];

try {
  const [server, pool] = ['server', 'pool'].map((name) => save(`${name}.json`, JSON.stringify(workload(LARGE[name]))));
  const hotel = RESORT ?? save('hotel.json', JSON.stringify(hotelYear()));
  const policy = join(folder, 'policy.json');
  const unit = node(['-e', 'JSON.parse(fs.readFileSync(process.argv[1], "utf8"))', server]).time;
  const report = (work, { time }, more = '') =>
    console.log(`${work}: ${time.toFixed(2)} s, ${(time / unit).toFixed(1)} units${more}`);
  console.log(`the unit: ${unit.toFixed(2)} s`);

  report(`price ${RESORT ?? "a hotel's year"} and write the policy`, node([CLI, 'price', hotel, '--out', policy]));
  const { agents } = JSON.parse(readFileSync(hotel, 'utf8'));
  const decided = node([CLI, 'decide', policy], JSON.stringify({ agent: agents[agents.length >> 1].id, value: 500 }));
  if (JSON.parse(decided.stdout).error) throw new Error(decided.stdout);
  report('start decide on it, through its first answer', decided);
  console.log(`its size: ${(statSync(policy).size / 1e6).toFixed(1)} MB`);
  report('price pool', node([CLI, 'price', pool]));
  report('price server', node([CLI, 'price', server]));

  const guesthouse = [fileURLToPath(new URL('../examples/guesthouse.csv', import.meta.url)), '--capacity', '8'];
  const two = ['--policies', 'guarded,first-come'];
  report('backtest of the guesthouse, guarded and first come', node([CLI, 'backtest', ...guesthouse, ...two]));
  report('the same, with the default policies', node([CLI, 'backtest', ...guesthouse]));
  report('its calendar', node([CLI, 'calendar', ...guesthouse]));
  const flats = [save('flats.csv', flatsLog(70)), '--resource-column', 'flat', '--capacity', '1'];
  report('nightly floors of 70 flats', node([CLI, 'calendar', ...flats, '--nightly']));
  report('their backtest, guarded and first come', run(process.execPath, [CLI, 'backtest', ...flats, ...two]));

  // Left to choose its own method, Clp takes several times as long on `server`.
  const hasClp = !spawnSync('clp', ['-quit']).error;
  if (!hasClp) console.log('clp is not on the PATH, so it is not timed.');
  for (const name of hasClp ? ['server', 'bundles'] : []) {
    const solved = run('clp', [save(`${name}.mps`, asMps(definition5(workload(LARGE[name])))), '-dualsimplex']);
    const optimum = /Optimal objective (\S+)/.exec(solved.stdout);
    if (!optimum) throw new Error(`clp found no optimum for ${name}: ${solved.stdout}`);
    report(`clp on Definition 5 of ${name}`, solved, `, optimum ${-optimum[1]}`);
  }
} finally {
  rmSync(folder, { recursive: true });
}
