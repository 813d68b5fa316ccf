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

  // A program may load both the ESM and the CJS build. `instanceof` looks for a mark that their classes share.
  static {
    const mark = Symbol.for('@prophet/lp/ProphetError');
    Object.defineProperty(ProphetError.prototype, mark, { value: true });
    Object.defineProperty(ProphetError, Symbol.hasInstance, {
      value(this: unknown, value: unknown): boolean {
        const isSubclass = this !== ProphetError;
        return isSubclass ? Function.prototype[Symbol.hasInstance].call(this, value) : mark in Object(value);
      },
    });
  }
}

/** A whole number with thousands separators, whatever the machine's locale. */
export const formatCount = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
