import { ProphetError } from '@prophet/lp';
import { formatCount } from '@prophet/lp/internal/work';

/** A few seconds and a few hundred megabytes: more would only delay the refusal of most problems. */
const MAX_STATES = 300_000;
/** A state counts once more for each this many numbers that it holds. */
const NUMBERS_PER_STATE = 400;

/** Stops an exact computation early, and clearly, when it has too many states. */
export class Budget {
  private spent = 0;

  constructor(
    private readonly what: string,
    private readonly cure: string,
    private readonly limit = MAX_STATES,
  ) {}

  spend(states: number, numbers: number): void {
    this.spent += states + numbers / NUMBERS_PER_STATE;
    if (this.spent <= this.limit) return;
    throw new ProphetError('too-large', `${this.what} needs more than ${formatCount(this.limit)} states. ${this.cure}`);
  }
}

export const isTooLarge = (error: unknown): boolean => error instanceof ProphetError && error.code === 'too-large';
