import type { Outcome } from '@prophet/lp';
import * as z from 'zod/mini';
import { check, compiled, invalid } from '../base/faults';
import type { Time } from '../base/time';
import type { Distribution } from '../problem/distributions';
import type { CancelSpec, Use } from '../problem/file';
import * as schema from '../problem/schema';

/** An agent of the forecast. With an `id`, her answer carries that in place of hers. */
export interface AgentRequest {
  readonly agent: string;
  readonly id?: string;
}

/** A request that is not in the forecast. Nothing is proven about such requests. */
export interface WalkInRequest {
  /** Needed for a decision, and not for a quote. */
  readonly id?: string;
  /** When it is made: by default, as soon as possible. A date with no time of day is priced as at noon. */
  readonly at?: Time;
  readonly uses: readonly Use[];
  /** When it may cancel, if it is accepted. It is then priced by its chance of staying. */
  readonly cancels?: readonly CancelSpec[];
  /** The forecast agent whose place it takes in the matroid and the conflicts. Needed if there is a matroid. */
  readonly agent?: string;
  /** When the objective is revenue: what she may be willing to pay. Without it, that of her `agent`. */
  readonly values?: readonly Outcome[] | Distribution;
}

/** What a run can be asked about. */
export type RunRequest = AgentRequest | WalkInRequest;

const requestSchema = schema.record('a request such as { "agent": "a", "value": 10 }', {
  id: z.optional(schema.id),
  agent: z.optional(schema.id),
  at: schema.time,
  uses: schema.uses,
  value: z.optional(schema.value),
  cancels: schema.cancels,
  values: z.optional(schema.values),
});
const fastSchema = compiled(requestSchema);
export type CheckedRequest = z.output<typeof requestSchema>;

export function checkRequest(input: unknown): CheckedRequest {
  const request = check(fastSchema(), input);
  if (request.agent === undefined && request.uses === undefined)
    throw invalid('', 'A request needs the "agent" of the forecast that it is, or its own "uses".');
  if ((request.cancels || request.values) && request.uses === undefined)
    throw invalid(
      request.cancels ? 'cancels' : 'values',
      'an agent of the forecast has her own. Leave this out, or add "uses".',
    );
  return request;
}
