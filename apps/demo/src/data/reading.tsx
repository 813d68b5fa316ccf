import { amount, count, Table } from '@prophet/views';
import type { Reading } from '../worker/reading';
import { Notes } from './notes';

const ROLES: Record<string, string> = { at: 'booked at', cancelledAt: 'cancelled at' };

export function HowItWasRead({ reading: { roles, first, summary, notes, skipped } }: { reading: Reading }) {
  return (
    <>
      <p>
        {count(summary.requests, 'request')} worth {amount(summary.value)} in all, and {amount(summary.cancelled)} more
        that were cancelled. They start from {summary.starts.from} to {summary.starts.to}.
      </p>
      <div class="pair">
        <Table label="The columns that were taken" head={['Role', 'Column', 'Other candidates']} text>
          {roles.map(({ role, columns, rivals }) => (
            <tr key={role}>
              <th scope="row">{ROLES[role] ?? role}</th>
              <td>{columns.join(', ')}</td>
              <td>{rivals.join(', ')}</td>
            </tr>
          ))}
        </Table>
        <Table label="The first requests" head={['Line', 'Starts', 'Ends', 'Units', 'Total price']}>
          {first.map(({ line, start, end, units = 1, value, cancelled }) => (
            <tr key={line}>
              <th scope="row">{line}</th>
              <td>{start}</td>
              <td>{end}</td>
              <td>{units}</td>
              <td>{cancelled ? 'cancelled' : amount(value)}</td>
            </tr>
          ))}
        </Table>
      </div>
      <Notes notes={notes} />
      {skipped.count > 0 && (
        <details>
          <summary>{count(skipped.count, 'row')} could not be used</summary>
          <ul>
            {skipped.rows.map(({ line, reason }) => (
              <li key={line}>{`Line ${line}: ${reason}`}</li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
