// The roles that the columns of a log can have, together.
import type { Columns } from '../base/options';
import type { Coding } from './code';
import type { Details } from './details';
import { columnsOf } from './moment';
import type { Outcomes } from './outcome';
import type { Profile } from './profile';
import type { When } from './when';
import type { Worth } from './worth';

export interface Roles extends When, Coding, Details, Outcomes {
  readonly worth?: Worth;
  readonly units?: Profile;
  readonly resource?: Profile;
  /** With no `resource`, a column that could be it. */
  readonly suggested?: string;
  readonly described: Partial<Columns>;
}

/** The position of every column that the roles read. */
export function positionsRead(roles: Roles): number[] {
  const { start, end, at, cancelledAt, lengths, notice, worth, resource, units, code, dayUse } = roles;
  return [
    ...[start, end, at, cancelledAt].flatMap((moment) => (moment ? columnsOf(moment) : [])),
    ...lengths.map(({ column }) => column),
    ...[notice, worth?.column, resource, units, code, dayUse],
    ...[roles.things, roles.segment, roles.currency, roles.statuses, roles.flags, roles.blocks].flat(),
  ].flatMap((column) => (column ? [column.position] : []));
}
