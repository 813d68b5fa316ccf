import { type Command, InvalidArgumentError, Option } from 'commander';

/** Any long option, even a misspelt one, and the only two short ones. */
const FLAG = /^(--|-[hV]+$)/;

/** Refuses an option whose value was left out, where commander would take the next flag for it. */
export function checkValuesGiven(program: Command, args: readonly string[]): void {
  const at = args.findIndex((arg) => !arg.startsWith('-'));
  const command = program.commands.find((known) => known.name() === args[at]);
  if (!command) return;
  for (let i = at + 1; i + 1 < args.length && args[i] !== '--'; i++) {
    const [name, next] = [args[i], args[i + 1]];
    const takesValue = command.options.some(({ long, required }) => required && long === name);
    if (takesValue && FLAG.test(next))
      command.error(
        `error: ${name} needs a value, but ${next} follows it. If that is the value, write ${name}=${next}.`,
      );
  }
}

export function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    const number = text.trim() === '' ? Number.NaN : Number(text);
    if (Number.isSafeInteger(number) && number >= least) return number;
    throw new InvalidArgumentError(`Give a whole number of at least ${least}.`);
  };
}

/** Reads a comma-separated list of names, without repeats. */
export function namesFrom<Name extends string>(known: readonly Name[]): (text: string) => Name[] {
  return (text) => {
    const names = [...new Set(text.split(',').map((name) => name.trim()))];
    const unknown = names.find((name) => !known.includes(name as Name));
    if (unknown !== undefined)
      throw new InvalidArgumentError(`There is no policy "${unknown}". Use ${known.join(', ')}.`);
    return names as Name[];
  };
}

export const jsonOption = () => new Option('--json', 'print one JSON value instead of a report');

export const residualOption = () =>
  new Option(
    '--residual <name>',
    'how τ is computed (default: decomposition, but fractional on a large laminar matroid)',
  ).choices(['decomposition', 'fractional']);

export const gapOption = () =>
  new Option(
    '--gap <share>',
    'let a large plan stop this far below its bound (default: 0.001; 0 is the optimum)',
  ).argParser((text) => {
    const gap = text.trim() === '' ? Number.NaN : Number(text.replace(/%$/, '')) / (text.endsWith('%') ? 100 : 1);
    if (gap >= 0 && gap < 1) return gap;
    throw new InvalidArgumentError('Give a share from 0 up to 1, such as 0.001, or a percentage such as 0.1%.');
  });

export const objectiveOption = () =>
  new Option(
    '--objective <name>',
    'revenue is what buyers pay when their values are private (default: welfare)',
  ).choices(['welfare', 'revenue']);

export const modelOption = () =>
  new Option(
    '--model <name>',
    'best moves limits between the matroid and the graph, for the highest floor (default: written)',
  ).choices(['written', 'best']);
