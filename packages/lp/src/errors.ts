/**
 * Why something was refused:
 * - `invalid`: the input breaks a rule, which the message names;
 * - `too-large`: the input is past a stated limit;
 * - `out-of-order`: a request comes after its turn has passed;
 * - `solver`: the solver could not be loaded, or failed.
 */
export type ErrorCode = 'invalid' | 'too-large' | 'out-of-order' | 'solver';

/** An error whose message is written for the user: it names the place, the cause and the cure. */
export class ProphetError extends Error {
  override readonly name = 'ProphetError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** A whole number with thousands separators, whatever the machine's locale. */
export const formatCount = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
