import type * as z from 'zod/mini';
import type { Body } from '../desk';

export interface Call {
  readonly id: string;
  readonly body: Body;
  readonly query: Readonly<Record<string, string | undefined>>;
}

export interface Route {
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  readonly path: string;
  readonly summary: string;
  readonly body?: z.ZodMiniType;
  readonly query?: z.ZodMiniType;
  /** The shape of its JSON, or else its media type. */
  readonly answer: z.ZodMiniType | string;
  /** Whether it needs no token. */
  readonly open?: true;
  run(call: Call): unknown;
}
