// The pages of the manual, and their blocks of code.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../../apps/cli/test/support';

export const pages = [
  'README.md',
  'CONTRIBUTING.md',
  'apps/cli/README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
export const textOf = (page) => readFileSync(join(root, page), 'utf8');
export const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);
export const withBlocks = (language) => pages.filter((page) => blocksOf(page, language).length > 0);
