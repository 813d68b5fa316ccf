// Turns a warning or a refusal into a question, whose answers are the options that it names.
import { createInterface } from 'node:readline';
import { ProphetError } from '@prophet/core';
import { optionsNamed, withFlags } from '@prophet/forecast/internal/flags';
import { InvalidArgumentError, type Option } from 'commander';
import type { Settings } from './settings';
import { oneLine, plain, print } from './terminal';

interface Answer {
  readonly option: Option;
  readonly value?: string;
}

export function answersTo(message: string, options: readonly Option[]): Answer[] {
  return optionsNamed(message).flatMap(({ flag, value }, i, all) => {
    const option = options.find(({ long }) => long === flag);
    if (!option?.argChoices) return option ? [{ option, value }] : [];
    const isFirst = all.findIndex((other) => other.flag === flag) === i;
    return isFirst ? option.argChoices.map((choice) => ({ option, value: choice })) : [];
  });
}

const settingOf = (option: Option, text: string): Settings => ({
  [option.attributeName()]: option.required ? (option.parseArg?.(text, undefined) ?? text) : true,
});

export class Questions {
  private readonly terminal = createInterface({ input: process.stdin, output: process.stdout });
  private readonly lines = this.terminal[Symbol.asyncIterator]();

  private async line(prompt: string): Promise<string> {
    this.terminal.setPrompt(plain(prompt));
    this.terminal.prompt();
    const { done, value } = await this.lines.next();
    if (done) throw new ProphetError('invalid', 'The questions were left unanswered, so nothing was written.');
    return value.trim();
  }

  /** Asks until the option accepts the text. An empty line gives `usual`, which by default means that there is none. */
  async value(option: Option, prompt: string, usual = ''): Promise<Settings> {
    for (;;) {
      try {
        return settingOf(option, (await this.line(prompt)) || usual);
      } catch (error) {
        if (!(error instanceof InvalidArgumentError)) throw error;
        print(error.message);
      }
    }
  }

  /** An empty line agrees. */
  async confirm(question: string): Promise<boolean> {
    for (;;) {
      const text = await this.line(`\n${oneLine(question)} Enter or yes, or no: `);
      if (/^(?:y|yes|n|no)?$/i.test(text)) return !/^n/i.test(text);
    }
  }

  /** Undefined for an empty line, whose meaning `otherwise` gives. */
  async choose(message: string, answers: readonly Answer[], otherwise: string): Promise<Settings | undefined> {
    const list = answers.map(({ option, value }, i) => {
      const text = value === undefined ? (option.required ? ' ...' : '') : ` ${JSON.stringify(value)}`;
      return `  ${i + 1}  ${option.long}${oneLine(text)}`;
    });
    print(`\n${withFlags(message)}\n${list.join('\n')}`);
    for (;;) {
      const text = await this.line(`A number, or Enter to ${otherwise}: `);
      if (text === '') return undefined;
      const answer: Answer | undefined = answers[Number(text) - 1];
      if (!answer) continue;
      const { option, value } = answer;
      return value === undefined && option.required
        ? this.value(option, `${option.flags}: `)
        : settingOf(option, value ?? '');
    }
  }

  close(): void {
    this.terminal.close();
  }
}
