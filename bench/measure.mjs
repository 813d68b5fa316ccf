import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export async function seconds(action) {
  const start = performance.now();
  const value = await action();
  return { value, time: (performance.now() - start) / 1000 };
}

/** Runs a script in a process of its own: its time, its peak memory, and what it printed. */
export function wholeProcess(script, ...args) {
  const start = performance.now();
  const flags = ['--import', new URL('peak.mjs', import.meta.url).href];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...flags, fileURLToPath(new URL(script, import.meta.url)), ...args],
    { encoding: 'utf8', maxBuffer: 2 ** 29, timeout: 300_000 },
  );
  const time = (performance.now() - start) / 1000;
  return {
    ok: status === 0,
    time,
    megabytes: Math.round(Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024),
    stdout,
    stderr,
  };
}
