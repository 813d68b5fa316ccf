import * as z from 'zod/mini';
import { check, invalid, show } from '../base/faults';
import { record } from '../problem/schema';

/** A request that was decided, and its answer. */
export interface JournalEntry {
  readonly request: object;
  readonly answer: object;
}

/** Everything that a run has decided, as plain JSON. */
export interface Snapshot {
  readonly format: 'prophet-journal';
  readonly version: 1;
  /** The checksum of the policy that made the decisions. */
  readonly policy: string;
  readonly decisions: readonly JournalEntry[];
}

const head = z.looseObject(
  {
    format: z.literal('prophet-journal', 'a journal, with "format": "prophet-journal"'),
    version: z.literal(1, 'version 1 (a later one needs a newer release of Prophet)'),
    policy: z.string("a policy's checksum"),
    decisions: z.array(z.unknown(), 'a list of decisions'),
  },
  'a journal',
);
const entry = record('a decision with a "request" and an "answer"', {
  request: z.looseObject({}, 'a request'),
  answer: z.looseObject(
    {
      id: z.string('an id'),
      accepted: z.boolean('true or false'),
      price: z.nullable(z.number('a number or null')),
      reason: z.string('a reason').check(z.minLength(1, 'a reason')),
    },
    'an answer',
  ),
});

/** The decisions of a run, in order and by id, so that a request that is sent again gets its first answer. */
export class Journal<Request extends object, Answer extends { accepted: boolean }> {
  private readonly entries: JournalEntry[] = [];
  private readonly answers = new Map<string, Answer>();

  constructor(
    private readonly keyOf: (request: Request) => string,
    private readonly checksum: () => string,
  ) {}

  /** The first answer to this request, which `decide` gives if there is none yet. */
  answer(request: Request, decide: () => Answer): Answer {
    const key = this.keyOf(request);
    let answer = this.answers.get(key);
    if (!answer) {
      answer = Object.freeze(decide());
      this.answers.set(key, answer);
      this.entries.push({ request, answer });
    }
    return answer;
  }

  after(count: number): JournalEntry[] {
    return structuredClone(this.entries.slice(count));
  }

  snapshot(): Snapshot {
    return {
      format: 'prophet-journal',
      version: 1,
      policy: this.checksum(),
      decisions: this.after(0),
    };
  }

  /** Hands each decision of a snapshot to `replay`, which must apply it as it was made, without pricing it again. */
  restore(
    snapshot: unknown,
    read: (request: unknown) => Request,
    replay: (request: Request, answer: Answer) => void,
  ): void {
    const { policy, decisions } = check(head, snapshot);
    if (policy !== this.checksum()) {
      throw invalid(
        '',
        `These decisions were made by another policy (${show(policy)}, not ${show(this.checksum())}). Use that policy, or start a new journal.`,
      );
    }
    decisions.forEach((decision, i) => {
      try {
        const checked = check(entry, decision);
        const [request, answer] = [read(checked.request), structuredClone((decision as JournalEntry).answer) as Answer];
        this.answer(request, () => {
          replay(request, answer);
          return answer;
        });
      } catch (error) {
        throw invalid(
          `decision ${i + 1}`,
          `it cannot be replayed, so the journal is damaged. ${(error as Error).message}`,
        );
      }
    });
  }
}
