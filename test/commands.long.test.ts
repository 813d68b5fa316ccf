import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { entry, root, useScratch } from '../apps/cli/test/support';
import { blocksOf, withBlocks } from './support/pages';

const { scratch } = useScratch();

/** In shown output, "..." stands for any text. */
const patternOf = (shown) =>
  new RegExp(
    `^${shown
      .trim()
      .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
      .replace(/\n?(?:\\\.){3}\n?/g, '[^]*')}$`,
  );

test.each(withBlocks('console'))('the commands of %s print what it shows', (page) => {
  const cwd = join(scratch, page.replaceAll('/', '-'));
  mkdirSync(cwd);
  cpSync(join(root, 'examples'), join(cwd, 'examples'), { recursive: true });
  for (const step of blocksOf(page, 'console').flatMap((block) => block.split(/^\$ /m).slice(1))) {
    const [command, ...shown] = step.split('\n');
    const env = { ...process.env, NODE: process.execPath, ENTRY: entry };
    const { stdout, stderr, status } = spawnSync('sh', ['-c', `prophet() { "$NODE" "$ENTRY" "$@"; }; ${command}`], {
      cwd,
      env,
      encoding: 'utf8',
    });
    expect(status, stderr).toBe(0);
    expect(stdout.trim()).toMatch(patternOf(shown.join('\n')));
  }
});
