// A policy file is one JSON object: a format, a version, the policy's own fields, and a checksum of all of those.
// The checksum finds damage, and ties a journal to its policy. It is no defence against forgery.
import { ProphetError } from '@prophet/lp';
import * as z from 'zod/mini';
import { checkMade } from '../base/arguments';
import { check, invalid } from '../base/faults';
import { asJson, MAX_FILE_BYTES } from '../base/text';
import { handOut, privateCopy } from '../pricing/private-copy';
import type { Market } from '../problem/market';
import type { Model } from '../problem/model';

const FORMAT = 'prophet-policy';

/** 128 bits, from four multiplicative hashes of the UTF-16 code units. It is part of the format. */
function checksum(text: string): string {
  return [0x01000193, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f]
    .map((factor) => {
      let hash = factor | 0;
      for (let i = 0; i < text.length; i++) {
        hash = Math.imul(hash ^ text.charCodeAt(i), factor);
        hash ^= hash >>> 15;
      }
      return (hash >>> 0).toString(16).padStart(8, '0');
    })
    .join('');
}

/** JSON, or nothing when it would be too long or too deeply nested for the engine. */
function stringify(value: object): string {
  try {
    return JSON.stringify(value);
  } catch (error) {
    if (error instanceof RangeError) return '';
    throw error;
  }
}

function seal(fields: object): { text: string; checksum: string } {
  const body = stringify({ format: FORMAT, version: 1, ...fields });
  if (body === '' || body.length > MAX_FILE_BYTES - 100) {
    throw new ProphetError('too-large', 'The policy file would be above the limit of 500 MB. Price a shorter horizon.');
  }
  const sum = checksum(body);
  return { text: `${body.slice(0, -1)},"checksum":"${sum}"}\n`, checksum: sum };
}

const head = z.looseObject({
  version: z.literal([1, 2], 'version 1 or 2 (a later one needs a newer release of Prophet)'),
});

/** The fields of a policy file, once its format, version and checksum are found to be right. */
function unseal(source: unknown): { fields: Record<string, unknown>; checksum: string } {
  const { checksum: promised, ...fields } = (asJson(source) ?? {}) as Record<string, unknown>;
  if (fields.format !== FORMAT)
    throw invalid(
      '',
      'This is not a policy file. Make one from a problem with "prophet price PROBLEM --out POLICY", or with savePolicy.',
    );
  check(head, fields);
  const body = stringify(fields);
  if (body === '' || promised !== checksum(body))
    throw invalid('checksum', 'the policy file has been changed or damaged. Restore it, or price the problem again.');
  return { fields, checksum: promised as string };
}

const OTHER_KIND = {
  selection: 'This is the policy of an auction. Read it with loadAuctionPolicy from @prophet/xos.',
  auction: 'This is not the policy of an auction. Read it with loadPolicy from @prophet/core.',
};

/** Saves and loads the policies of one kind of problem, given how their fields are written and read. */
export class PolicyFiles<Policy extends { pricing: { problem: { model: Market } } }, Fields extends object> {
  /** A loaded policy keeps the checksum of its file, whatever this release would write. */
  private readonly checksums = new WeakMap<Policy, string>();

  constructor(
    private readonly kind: 'selection' | 'auction',
    private readonly write: (policy: Policy) => Fields,
    private readonly read: (fields: Fields) => Policy,
  ) {}

  private seal(policy: Policy) {
    const { supply, held, cancels } = policy.pricing.problem.model as Partial<Model>;
    // A policy that version 1 can hold is written in it, so that its checksum and its journals stay good.
    const version = supply?.useUnits || supply?.stretches || held?.length || cancels ? 2 : 1;
    return seal({ version, ...this.write({ ...policy, pricing: privateCopy(policy.pricing) }) });
  }

  save(policy: Policy): string {
    checkMade(policy, 'policy', this.kind);
    if (policy.pricing.problem.model.matroid.type === 'custom')
      throw invalid('', 'A matroid given in code cannot be saved. Describe it in the problem\'s own "matroid".');
    return this.seal(policy).text;
  }

  load(source: unknown): Policy {
    const { fields, checksum: sum } = unseal(source);
    if ((Object(fields.problem).kind === 'auction') !== (this.kind === 'auction'))
      throw invalid('', OTHER_KIND[this.kind]);
    const policy = this.read(fields as Fields);
    handOut(policy.pricing);
    this.checksums.set(policy, sum);
    return policy;
  }

  checksumOf(policy: Policy): string {
    const sum = this.checksums.get(policy) ?? this.seal(policy).checksum;
    this.checksums.set(policy, sum);
    return sum;
  }
}
