import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { parseProblem } from '@prophet/core';
import { parseAuction } from '@prophet/xos';
import { describe, expect, test } from 'vitest';
import { root } from '../apps/cli/test/support';
import { settingsSchema } from '../packages/forecast/src/settings/file';
import { blocksOf, pages, textOf, withBlocks } from './support/pages';
import { runSnippets } from './support/snippets';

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
