// Compares the public API and the command line with the reports in api/, and fails on an export with no TSDoc.
// usage: pnpm api [--write]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';

const root = join(import.meta.dirname, '..');
const scratch = mkdtempSync(join(tmpdir(), 'prophet-api-'));
const quiet = { default: { logLevel: 'none' } };

function reportOf(name) {
  const projectFolder = join(root, 'packages', name);
  const configObject = {
    projectFolder,
    mainEntryPointFilePath: 'dist/index.d.ts',
    compiler: {
      overrideTsconfig: {
        compilerOptions: {
          module: 'esnext',
          moduleResolution: 'bundler',
          target: 'es2022',
          types: [],
          skipLibCheck: true,
        },
      },
    },
    apiReport: {
      enabled: true,
      reportFileName: name,
      reportFolder: scratch,
      reportTempFolder: scratch,
      reportVariants: ['public'],
    },
    newlineKind: 'lf',
    messages: { extractorMessageReporting: quiet, tsdocMessageReporting: quiet },
  };
  Extractor.invoke(
    ExtractorConfig.prepare({ configObject, packageJsonFullPath: join(projectFolder, 'package.json') }),
    {
      localBuild: true,
      messageCallback: (message) => Object.assign(message, { handled: true }),
    },
  );
  return readFileSync(join(scratch, `${name}.public.api.md`), 'utf8')
    .replace(/^import .* from '(?:zod.*|.*\/internal\/\w+)';\n/gm, '')
    .replace(/^ *\/\/ \((?:undocumented|No @packageDocumentation.*)\)\n/gm, '');
}

const help = (...command) =>
  execFileSync(process.execPath, [join(root, 'apps/cli/dist/index.js'), ...command, '--help'], { encoding: 'utf8' });
const commands = [...help().matchAll(/^ {2}(\w+) \[options\]/gm)].map((match) => match[1]);
const reports = { 'cli.txt': [help(), ...commands.map((command) => help(command))].join('\n') };
for (const name of readdirSync(join(root, 'packages'))) reports[`${name}.md`] = reportOf(name);
rmSync(scratch, { recursive: true });

const faults = [];
for (const [file, text] of Object.entries(reports)) {
  const path = join(root, 'api', file);
  for (const [, declaration] of text.matchAll(/@public \(undocumented\)\n(.*)/g))
    faults.push(`${file}: no TSDoc on ${declaration}`);
  if (process.argv.includes('--write')) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, 'utf8') !== text)
    faults.push(`api/${file} is out of date. If nothing released breaks, run pnpm api --write.`);
}
console.log(faults.join('\n') || `The ${Object.keys(reports).length} reports in api/ are up to date.`);
process.exitCode = faults.length > 0 ? 1 : 0;
