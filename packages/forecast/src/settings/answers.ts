// Turns a warning or a refusal into a question, whose answers are the settings that it names.
import { flagOf, mergeOptions, optionsNamed } from '../base/options';
import { flat, KINDS, LIST, NAMES, nested, type Settings, SWITCH } from './file';

export interface Answer {
  readonly name: keyof Settings;
  readonly flag: string;
  /** The value that the message suggests. */
  readonly value?: string;
  /** Absent when the user has yet to give a value. */
  readonly settings?: Settings;
}

function answerOf(name: keyof Settings, value?: string): Answer {
  const kind = KINDS[name];
  const given = kind === SWITCH || (kind === LIST && value !== undefined ? [value] : value);
  return { name, flag: flagOf(name), value, settings: given === undefined ? undefined : { [name]: given } };
}

export function answersTo(message: string): Answer[] {
  return optionsNamed(message).flatMap(({ flag, value }, i, all) => {
    const name = NAMES.find((one) => flagOf(one) === flag);
    if (!name) return [];
    const isFirst = all.findIndex((other) => other.flag === flag) === i;
    const { choices } = KINDS[name];
    return choices ? (isFirst ? choices : []).map((choice) => answerOf(name, choice)) : answerOf(name, value);
  });
}

/** Settings with an answer. Its conditions join those that are there. */
export const added = (settings: Settings, more: Settings): Settings =>
  flat(mergeOptions(nested(settings), nested(more)));
