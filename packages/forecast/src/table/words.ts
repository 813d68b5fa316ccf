// What a header says: the meanings of its words.
import { type Meaning, VOCABULARY } from './vocabulary';

export interface Words {
  /** The meanings outside brackets. */
  readonly said: ReadonlySet<Meaning>;
  /** Those in brackets, which give a unit or a currency. */
  readonly aside: ReadonlySet<Meaning>;
}

/** Longer text is a sentence, and no header or word. */
const LONGEST_HEADER = 120;
const LONGEST_WORD = 32;
const LONGEST_PHRASE = 3;

const MEANINGS = new Map<string, Meaning[]>();
for (const [meaning, words] of Object.entries(VOCABULARY)) {
  for (const word of words.split(/\s+/)) MEANINGS.set(word, [...(MEANINGS.get(word) ?? []), meaning as Meaning]);
}

export const unaccented = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '');

/** A header without case, accents, spacing or punctuation. */
export const fold = (name: string): string =>
  unaccented(name)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const lookUp = (word: string) =>
  MEANINGS.get(word) ?? (word.length > 3 ? MEANINGS.get(word.replace(/s$/, '')) : undefined);

/** The meanings of a word that is wholly made of known ones, as "buchungsdatum" and "createdat" are. */
function compound(word: string): Meaning[] | undefined {
  const whole = lookUp(word);
  if (whole) return whole;
  for (let cut = word.length - 2; cut >= 3; cut--) {
    const first = lookUp(word.slice(0, cut));
    const rest = first && compound(word.slice(cut));
    if (rest) return [...first, ...rest];
  }
  return undefined;
}

/** Whether a text begins or ends with a known word of five letters or more. */
const hasLongWord = (text: string) =>
  [...text].some((_, cut) => cut >= 4 && (lookUp(text.slice(0, cut + 1)) || lookUp(text.slice(-cut - 1))));

/**
 * A long known word still counts after an unknown beginning, as in "endreinigung" or "nutzungsbeginn". Short ones are
 * found by chance in any language, as "min" and "en" are in the Finnish "saapuminen".
 */
function meaningsOfWord(word: string): Meaning[] {
  if (word.length > LONGEST_WORD) return ['unknown'];
  const whole = compound(word);
  if (whole) return whole;
  for (let cut = 3; cut <= word.length - 5; cut++) {
    const ending = compound(word.slice(cut));
    if (ending && hasLongWord(word.slice(cut))) return ['unknown', ...ending];
  }
  return ['unknown'];
}

function meaningsOf(text: string): Set<Meaning> {
  const tokens =
    unaccented(text)
      .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})/g, ' ')
      .toLowerCase()
      .replace(/\/\s*(?=night|nacht|nuit|noche|notte|noite|day|tag|jour|dia|h|min|kwh|km)/g, ' per ')
      .replace(/#/g, ' number ')
      .replace(/%/g, ' percent ')
      .match(/\p{L}+|\p{N}+/gu) ?? [];
  const found = new Set<Meaning>();
  for (let at = 0; at < tokens.length; ) {
    let length = Math.min(LONGEST_PHRASE, tokens.length - at);
    const phrase = () => tokens.slice(at, at + length).join('');
    // In "time zone" the words are one; in "date check in" the first stands alone.
    while (length > 1 && !lookUp(phrase())) length--;
    for (const meaning of meaningsOfWord(phrase())) found.add(meaning);
    at += length;
  }
  found.delete('filler');
  return found;
}

export const UNKNOWN: Words = { said: new Set(['unknown']), aside: new Set() };

export function wordsOf(header: string): Words {
  if (header.length > LONGEST_HEADER) return UNKNOWN;
  const text = header.normalize('NFKC').replace(/\(s\)/gi, 's');
  const brackets = /[([].*?[)\]]/g;
  const said = meaningsOf(text.replace(brackets, ' '));
  const aside = meaningsOf(text.match(brackets)?.join(' ') ?? '');
  // "(per night)" is no aside, since a rate is not a total.
  return aside.has('per') ? { said: new Set([...said, ...aside]), aside: new Set() } : { said, aside };
}

/** Whether words have one of the `heads`, and nothing else but those and what may stand `beside` them. */
export const reads = (words: Words, heads: readonly Meaning[], beside: readonly Meaning[] = []): boolean =>
  says(words, ...heads) && saysOnly(words, [...heads, ...beside]);

export const saysOnly = ({ said }: Words, meanings: readonly Meaning[]): boolean =>
  [...said].every((meaning) => meanings.includes(meaning));

/** The place of the first of some meanings that words have, or else the place after the last. */
export function placeIn({ said }: Words, meanings: readonly Meaning[]): number {
  const place = meanings.findIndex((meaning) => said.has(meaning));
  return place < 0 ? meanings.length : place;
}

export const says = ({ said }: Words, ...meanings: Meaning[]): boolean => meanings.some((one) => said.has(one));

/** The same words, less some meanings. */
export const without = (words: Words, ...meanings: Meaning[]): Words => ({
  ...words,
  said: new Set([...words.said].filter((meaning) => !meanings.includes(meaning))),
});
