// A policy file is one JSON object: a format, a version, the policy's own fields, and a checksum of all of those.
// The checksum finds damage, and ties a journal to its policy. It is no defence against forgery.
import { ProphetError } from '@prophet/lp';
import * as z from 'zod/mini';
import { check, invalid } from '../base/faults';
import { asJson, MAX_FILE_BYTES } from '../base/text';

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

export function seal(fields: object): { text: string; checksum: string } {
  let body = '';
  try {
    body = JSON.stringify({ format: FORMAT, version: 1, ...fields });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  if (body === '' || body.length > MAX_FILE_BYTES - 100) {
    throw new ProphetError('too-large', 'The policy file would be above the limit of 500 MB. Price a shorter horizon.');
  }
  const sum = checksum(body);
  return { text: `${body.slice(0, -1)},"checksum":"${sum}"}\n`, checksum: sum };
}

const head = z.looseObject({ version: z.literal(1, 'version 1 (a later one needs a newer release of Prophet)') });

/** The fields of a policy file, once its format, version and checksum are found to be right. */
export function unseal<Fields>(source: unknown): { fields: Fields; checksum: string } {
  const { checksum: promised, ...fields } = (asJson(source) ?? {}) as Record<string, unknown>;
  if (fields.format !== FORMAT)
    throw invalid(
      '',
      'This is not a policy file. Make one from a problem with "prophet price PROBLEM --out POLICY", or with savePolicy.',
    );
  check(head, fields);
  if (promised !== checksum(JSON.stringify(fields)))
    throw invalid('checksum', 'the policy file has been changed or damaged. Restore it, or price the problem again.');
  return { fields: fields as Fields, checksum: promised as string };
}

/** The checksums of policies. A loaded policy keeps that of its file, whatever this release would write. */
export class Checksums<Policy extends object> {
  private readonly known = new WeakMap<Policy, string>();

  constructor(private readonly write: (policy: Policy) => object) {}

  keep(policy: Policy, sum: string): Policy {
    this.known.set(policy, sum);
    return policy;
  }

  of(policy: Policy): string {
    const sum = this.known.get(policy) ?? seal(this.write(policy)).checksum;
    this.keep(policy, sum);
    return sum;
  }
}
