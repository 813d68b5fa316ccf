import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseProblem } from '@prophet/core';
import { parseAuction } from '@prophet/xos';
import { describe, expect, test } from 'vitest';
import { entry, root, useScratch } from '../apps/cli/test/support';
import { settingsSchema } from '../packages/forecast/src/settings/file';
import { runSnippets } from './support/snippets';

const { scratch } = useScratch();

const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'apps/cli/README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const textOf = (page) => readFileSync(join(root, page), 'utf8');
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);
const withBlocks = (language) => pages.filter((page) => blocksOf(page, language).length > 0);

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

test.each(withBlocks('js'))('the code of %s gives what it says', async (page) => {
  expect(await runSnippets(join(root, page))).toBeGreaterThan(0);
});

test.each(withBlocks('json'))('the problem and settings files of %s are valid', (page) => {
  for (const text of blocksOf(page, 'json')) {
    if (!text.includes('"agents"')) expect(settingsSchema().safeParse(JSON.parse(text)).error).toBeUndefined();
    else expect((text.includes('"auction"') ? parseAuction : parseProblem)(text).ids.length).toBeGreaterThan(0);
  }
});

describe.each(pages)('%s', (page) => {
  test('links to files that exist, and to tests by their real names', () => {
    const links = [...textOf(page).matchAll(/\[(.*?)\]\(([^)#:]+)(?:#[^)]*)?\)/g)].map(([, label, target]) => ({
      label,
      path: join(root, dirname(page), target),
    }));
    expect(links.filter(({ path }) => !existsSync(path))).toEqual([]);
    const quoted = links.filter(({ label }) => /^["`]/.test(label));
    expect(
      quoted.filter(
        ({ label, path }) => /\.ts$/.test(path) && !readFileSync(path, 'utf8').includes(label.slice(1, -1)),
      ),
    ).toEqual([]);
  });
});
