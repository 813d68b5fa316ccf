// Asks the questions of `prophet init` in a terminal.
import { createInterface } from 'node:readline';
import { ProphetError } from '@prophet/core';
import { withFlags } from '@prophet/forecast/internal/flags';
import type { Answer, Settings } from '@prophet/forecast/internal/settings';
import { InvalidArgumentError, type Option } from 'commander';
import { settable } from './log-options';
import { oneLine, plain, print } from './terminal';

const optionOf = (flag: string) => settable().find(({ long }) => long === flag) as Option;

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
  async value(flag: string, prompt: string, usual = ''): Promise<Settings> {
    const option = optionOf(flag);
    for (;;) {
      try {
        const text = (await this.line(prompt)) || usual;
        return { [option.attributeName()]: option.parseArg?.(text, undefined) ?? text };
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
    const list = answers.map(({ flag, value, settings }, i) => {
      const text = value === undefined ? (settings ? '' : ' ...') : ` ${JSON.stringify(value)}`;
      return `  ${i + 1}  ${flag}${oneLine(text)}`;
    });
    print(`\n${withFlags(message)}\n${list.join('\n')}`);
    for (;;) {
      const text = await this.line(`A number, or Enter to ${otherwise}: `);
      if (text === '') return undefined;
      const answer: Answer | undefined = answers[Number(text) - 1];
      if (answer) return answer.settings ?? this.value(answer.flag, `${optionOf(answer.flag).flags}: `);
    }
  }

  close(): void {
    this.terminal.close();
  }
}
