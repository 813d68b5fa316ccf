import { expect, test } from 'vitest';
import { rentals } from '../../../test/support/rentals';
import { evaluate, parseProblem, price } from '../src';

test.each(['first-come', 'optimal', 'prophet'])('too many states for %s is a clear refusal', async (name) => {
  const pricing = await price(parseProblem(rentals({ agents: 200, capacity: 12, length: 60 })));
  await expect(evaluate(pricing, { exact: true, policies: [name] })).rejects.toMatchObject({
    code: 'too-large',
    message: expect.stringContaining('states'),
  });
});
