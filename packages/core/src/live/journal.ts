import * as z from 'zod/mini';
import { check, compiled, invalid, show } from '../base/faults';
import { record } from '../problem/schema';

/** A request that was decided, and its answer. */
export interface JournalEntry {
  readonly request: object;
  readonly answer: object;
}

/** Everything that a run has decided, as plain JSON. */
export interface Snapshot {
  readonly format: 'prophet-journal';
  /** 2 once a run has used units, chances of cancelling, or any event but a decision. The type stays that of the first release. */
  readonly version: 1;
  /** The checksum of the policy that made the decisions. */
  readonly policy: string;
  readonly decisions: readonly JournalEntry[];
}

/** A checked request to change a run. A live one is answered and then applied; a recorded one is only applied. */
export interface Step<Answer> {
  readonly request: object;
  /** Two requests with the same key are the same request, sent twice. */
  readonly key: string;
  /** The first version of the journal that can hold it. */
  readonly version: 1 | 2;
  /** What a recorded answer must hold. */
  readonly answerSchema: () => z.ZodMiniType;
  /** Changes nothing. */
  answer(): Answer;
  /** Changes the run as the answer says, without pricing anything. When it throws, it has changed nothing. */
  apply(answer: Answer): void;
}

const head = z.looseObject(
  {
    format: z.literal('prophet-journal', 'a journal, with "format": "prophet-journal"'),
    version: z.literal([1, 2], 'version 1 or 2 (a later one needs a newer release of Prophet)'),
    policy: z.string("a policy's checksum"),
    // Any iterable will do, so that a long journal need never be in memory whole.
    decisions: z.custom<Iterable<unknown>>(
      (value) => typeof value === 'object' && Symbol.iterator in Object(value),
      'expected a list of decisions.',
    ),
  },
  'a journal',
);
const entry = compiled(
  record('a decision with a "request" and an "answer"', {
    request: z.looseObject({}, 'a request'),
    answer: z.looseObject({}, 'an answer'),
  }),
);

export const decisionSchema = compiled(
  z.looseObject({
    id: z.string('an id'),
    accepted: z.boolean('true or false'),
    price: z.nullable(z.number('a number or null')),
    reason: z.string('a reason').check(z.minLength(1, 'a reason')),
  }),
);

/** The steps of a run, in order and by key, so that a request that is sent again gets its first answer. */
export class Journal {
  /** As JSON, which takes a third of the memory of the objects, and which no caller can change. */
  private readonly entries: string[] = [];
  private readonly positions = new Map<string, number>();
  version = 1;

  constructor(private readonly checksum: () => string) {}

  get length(): number {
    return this.entries.length;
  }

  /** The first answer to this request. If there is none yet, the step is taken, with `recorded` as its answer if given. */
  take<Answer>(step: Step<Answer>, recorded?: Answer): Answer {
    const position = this.positions.get(step.key);
    if (position !== undefined) return Object.freeze(JSON.parse(this.entries[position]).answer);
    const answer = recorded ?? Object.freeze(step.answer());
    const text = JSON.stringify({ request: step.request, answer });
    step.apply(answer);
    this.positions.set(step.key, this.entries.length);
    this.entries.push(text);
    this.version = Math.max(this.version, step.version);
    return answer;
  }

  after(count: number): JournalEntry[] {
    return this.entries.slice(count).map((text) => JSON.parse(text));
  }

  snapshot(): Snapshot {
    return { format: 'prophet-journal', version: this.version as 1, policy: this.checksum(), decisions: this.after(0) };
  }

  /** Takes each step of a snapshot as it was taken. */
  restore(snapshot: unknown, stepOf: (request: unknown) => Step<unknown>): void {
    const { policy, decisions } = check(head, snapshot);
    if (policy !== this.checksum()) {
      throw invalid(
        '',
        `These decisions were made by another policy (${show(policy)}, not ${show(this.checksum())}). Use that policy, or start a new journal.`,
      );
    }
    let number = 0;
    for (const decision of decisions) {
      number++;
      try {
        check(entry(), decision);
        const { request, answer } = decision as JournalEntry;
        const step = stepOf(request);
        check(step.answerSchema(), answer, () => 'answer');
        this.take(step, answer);
      } catch (error) {
        throw invalid(
          `decision ${number}`,
          `it cannot be replayed, so the journal is damaged. ${(error as Error).message}`,
        );
      }
    }
  }
}
