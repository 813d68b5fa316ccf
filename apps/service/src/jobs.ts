// What a child process can be asked to do.
import { ProphetError } from '@prophet/core';
import type { Delivery, Order } from './child';
import { readExport } from './imports/merge';
import { makePlan } from './planning/plan';
import { messageOf } from './refusal';

const JOBS = { makePlan, readExport };
export type Jobs = typeof JOBS;

/** The whole work of such a process: one order from its parent, and one delivery. */
export function awaitOrder(): void {
  process.once('disconnect', () => process.exit());
  process.once('message', async ({ job, input }: Order) => {
    const delivery: Delivery = await JOBS[job](input as never).then(
      (result) => ({ result }),
      (error) => ({ error: messageOf(error), isInput: error instanceof ProphetError }),
    );
    process.send?.(delivery);
  });
}
