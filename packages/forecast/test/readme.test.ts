import { expect, test } from 'vitest';
import { runSnippets } from '../../../test/support/snippets';

test('the examples of the README give what it says', async () => {
  expect(await runSnippets(new URL('../README.md', import.meta.url))).toBeGreaterThan(0);
});
