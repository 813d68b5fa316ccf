import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect } from 'vitest';

export const root = fileURLToPath(new URL('../../..', import.meta.url));
export const entry = join(root, 'apps/cli/dist/index.js');
export const scratch = mkdtempSync(join(tmpdir(), 'prophet-test-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

export function save(name, content) {
  const path = join(scratch, name);
  writeFileSync(path, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return path;
}

export const prophet = (args, { entry: file = entry, ...options } = {}) =>
  spawnSync(process.execPath, [file, ...args], { cwd: root, encoding: 'utf8', maxBuffer: 2 ** 28, ...options });

export function json(...args) {
  const { status, stdout, stderr } = prophet([...args, '--json']);
  expect(status, stderr).toBe(0);
  return JSON.parse(stdout);
}
