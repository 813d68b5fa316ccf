import type * as z from 'zod/mini';
import type { Children } from '../child';
import type { Engine } from '../engine';
import type { Logger } from '../logger';
import type { Planner } from '../planning/planner';
import type { Page } from './page';

/** What the routes work with. */
export interface Service {
  readonly engine: Engine;
  readonly planner: Planner;
  readonly children: Children;
  readonly page: Page;
  readonly db: string;
  readonly log: Logger;
}

export interface Call<Body> {
  readonly id: string;
  /** It has been checked against the route's shape. */
  readonly body: Body;
  readonly query: Readonly<Record<string, string | undefined>>;
}

export interface Route {
  /** Its `operationId`, which a generated client has for a method. */
  readonly name: string;
  readonly method: 'GET' | 'POST' | 'PUT' | 'PATCH' | 'DELETE';
  readonly path: string;
  readonly summary: string;
  /** The shape of its JSON, or the bytes of a file. */
  readonly body?: z.ZodMiniType | 'file';
  readonly query?: z.ZodMiniType;
  /** The shape of its JSON, or else its media type. */
  readonly answer: z.ZodMiniType | string;
  /** Whether it needs no token. */
  readonly open?: true;
  run(call: Call<never>): unknown;
}
