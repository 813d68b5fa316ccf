// A role goes to the candidate that meets the earliest of its rules. Preferences, in their order, settle a tie.

export interface Rule<Candidate> {
  /** The reason, in a few words, for a report. */
  readonly why: string;
  test(candidate: Candidate): boolean;
}

/** A lower number is better, and so is false. */
export type Preference<Candidate> = (candidate: Candidate) => number | boolean;

export interface Ranked<Candidate> {
  readonly candidate: Candidate;
  readonly rule: Rule<Candidate>;
}

export function preferring<Candidate>(
  candidates: readonly Candidate[],
  ...preferences: Preference<Candidate>[]
): Candidate[] {
  const keyed = candidates.map((candidate) => ({ candidate, keys: preferences.map((of) => Number(of(candidate))) }));
  keyed.sort((a, b) => {
    const first = a.keys.findIndex((key, i) => key !== b.keys[i]);
    return first < 0 ? 0 : a.keys[first] - b.keys[first];
  });
  return keyed.map(({ candidate }) => candidate);
}

/** The candidates that meet a rule, the best first. */
export function rank<Candidate>(
  candidates: readonly Candidate[],
  rules: readonly Rule<Candidate>[],
  ...preferences: Preference<Candidate>[]
): Ranked<Candidate>[] {
  const met = candidates.flatMap((candidate) => {
    const rule = rules.find(({ test }) => test(candidate));
    return rule ? { candidate, rule } : [];
  });
  const ofCandidate = preferences.map((of) => (one: Ranked<Candidate>) => of(one.candidate));
  return preferring(met, ({ rule }) => rules.indexOf(rule), ...ofCandidate);
}
