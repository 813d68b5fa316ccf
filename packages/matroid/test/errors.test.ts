import { expect, test } from 'vitest';
import { MatroidError } from '../src/validate';
import { MatroidError as Copy } from '../src/validate?copy';

test('instanceof holds between two copies of MatroidError, and for nothing else', () => {
  class Special extends MatroidError {}
  expect(Copy).not.toBe(MatroidError);
  expect(new Copy('no') instanceof MatroidError).toBe(true);
  expect(new Special('no') instanceof Copy).toBe(true);
  expect(new Special('no') instanceof Special).toBe(true);
  expect(new MatroidError('no') instanceof Special).toBe(false);
  for (const other of [null, undefined, 'no', new Error('no'), { name: 'MatroidError' }])
    expect(other instanceof MatroidError).toBe(false);
});
