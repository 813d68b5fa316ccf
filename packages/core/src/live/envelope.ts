// A policy file is one JSON object: a format, a version, the policy's own fields, and a checksum of all of those.
// The checksum finds damage, and ties a journal to its policy. It is no defence against forgery.
import { ProphetError } from '@prophet/lp';
import * as z from 'zod/mini';
import { checkMade } from '../base/arguments';
import { check, invalid } from '../base/faults';
import { asJson, MAX_FILE_BYTES } from '../base/text';
import { handOut, privateCopy } from '../pricing/private-copy';
import type { Market } from '../problem/market';
import { hasUpgrades } from '../problem/upgrades';
import { checksum, hashLongTexts } from './checksum';
import { damaged } from './columns';

const FORMAT = 'prophet-policy';

/** A policy is written in the first version that can hold it, so that its checksum and its journals stay good. */
interface Versioned {
  version: 1 | 2 | 3;
}

/** Version 1 lacks units, calendars and held bookings, and version 2 lacks upgrades. */
export function versionOfMarket({ supply, held, written }: Market): Versioned['version'] {
  if (hasUpgrades(written)) return 3;
  return supply.useUnits || supply.stretches || held.length > 0 ? 2 : 1;
}

/** JSON, or nothing when it would be too long or too deeply nested for the engine. */
function stringify(value: object, replacer?: typeof hashLongTexts): string {
  try {
    return JSON.stringify(value, replacer);
  } catch (error) {
    if (error instanceof RangeError) return '';
    throw error;
  }
}

const tooLarge = () =>
  new ProphetError('too-large', 'The policy file would be above the limit of 500 MB. Price a shorter horizon.');

/** The checksum of all the other fields, or nothing when they cannot be written. */
function checksumOfFields(fields: { version?: unknown }): string {
  const text = stringify(fields, fields.version === 1 ? undefined : hashLongTexts);
  return text && checksum(text);
}

function seal(fields: Versioned): string {
  const body = stringify(fields);
  if (body === '' || body.length > MAX_FILE_BYTES - 100) throw tooLarge();
  const sum = fields.version === 1 ? checksum(body) : checksumOfFields(fields);
  return `${body.slice(0, -1)},"checksum":"${sum}"}\n`;
}

const head = z.looseObject({
  version: z.literal([1, 2, 3], 'version 1, 2 or 3 (a later one needs a newer release of Prophet)'),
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
  if (!promised || promised !== checksumOfFields(fields)) throw damaged('checksum');
  return { fields, checksum: promised as string };
}

const OTHER_KIND = {
  selection: 'This is the policy of an auction. Read it with loadAuctionPolicy from @prophet/xos.',
  auction: 'This is not the policy of an auction. Read it with loadPolicy from @prophet/core.',
};

/** Saves and loads the policies of one kind of problem, given how their fields are written and read. */
export class PolicyFiles<Policy extends { pricing: { problem: { model: Market } } }, Fields extends Versioned> {
  /** A loaded policy keeps the checksum of its file, whatever this release would write. */
  private readonly checksums = new WeakMap<Policy, string>();

  constructor(
    private readonly kind: 'selection' | 'auction',
    private readonly write: (policy: Policy) => Fields,
    private readonly read: (fields: Fields) => Policy,
  ) {}

  private fieldsOf(policy: Policy) {
    return { format: FORMAT, ...this.write({ ...policy, pricing: privateCopy(policy.pricing) }) };
  }

  save(policy: Policy): string {
    checkMade(policy, 'policy', this.kind);
    if (policy.pricing.problem.model.matroid.type === 'custom')
      throw invalid('', 'A matroid given in code cannot be saved. Describe it in the problem\'s own "matroid".');
    return seal(this.fieldsOf(policy));
  }

  load(source: unknown): Policy {
    const { fields, checksum: sum } = unseal(source);
    if ((Object(fields.problem).kind === 'auction') !== (this.kind === 'auction'))
      throw invalid('', OTHER_KIND[this.kind]);
    const policy = this.read(fields as unknown as Fields);
    handOut(policy.pricing);
    this.checksums.set(policy, sum);
    return policy;
  }

  checksumOf(policy: Policy): string {
    const sum = this.checksums.get(policy) ?? checksumOfFields(this.fieldsOf(policy));
    if (sum === '') throw tooLarge();
    this.checksums.set(policy, sum);
    return sum;
  }
}
