import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const entry = join(root, 'apps/cli/dist/index.js');

/** A folder that lasts as long as the calling test file, and a way to write into it. */
export function useScratch() {
  const scratch = mkdtempSync(join(tmpdir(), 'prophet-test-'));
  afterAll(() => rmSync(scratch, { recursive: true, force: true }));
  function save(name, content) {
    const path = join(scratch, name);
    writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
    return path;
  }
  return { scratch, save };
}

export const prophet = (args, { entry: file = entry, node = [], ...options } = {}) =>
  spawnSync(process.execPath, [...node, file, ...args], {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });

export function json(...args) {
  const { status, stdout, stderr } = prophet([...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}

/** Node's arguments for running `code` before the command, so that it can replace members of `fs` and `os`. */
export function mocking(code) {
  const module = `import fs from 'node:fs'; import os from 'node:os'; import { syncBuiltinESMExports } from 'node:module';
    const fail = (code) => { throw Object.assign(new Error(code), { code, syscall: 'mock' }); };
    ${code}; syncBuiltinESMExports();`;
  return ['--import', `data:text/javascript,${encodeURIComponent(module)}`];
}

/** Runs a shell script in which `prophet` is the command. */
export const shell = (script, options = {}) =>
  spawnSync('sh', ['-c', `prophet() { "$NODE" "$ENTRY" "$@"; }; ${script}`], {
    encoding: 'utf8',
    env: { ...process.env, NODE: process.execPath, ENTRY: entry, EXAMPLES: join(root, 'examples') },
    timeout: 60_000,
    ...options,
  });
