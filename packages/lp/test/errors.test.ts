import { expect, test } from 'vitest';
import { ProphetError } from '../src/base/errors';
import { ProphetError as Copy } from '../src/base/errors?copy';

test('instanceof holds between two copies of ProphetError, and for nothing else', () => {
  class Special extends ProphetError {}
  expect(Copy).not.toBe(ProphetError);
  expect(new Copy('invalid', 'no') instanceof ProphetError).toBe(true);
  expect(new Special('invalid', 'no') instanceof Copy).toBe(true);
  expect(new Special('invalid', 'no') instanceof Special).toBe(true);
  expect(new ProphetError('invalid', 'no') instanceof Special).toBe(false);
  for (const other of [null, undefined, 'no', new Error('no'), { name: 'ProphetError' }])
    expect(other instanceof ProphetError).toBe(false);
});
