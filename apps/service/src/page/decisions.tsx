import { money, Table } from '@prophet/views';
import type { decisionOf } from '../views';

export type DecisionView = ReturnType<typeof decisionOf>;

export function Decisions({ decisions }: { decisions: readonly DecisionView[] }) {
  return (
    <section class="card" aria-labelledby="decisions">
      <h2 id="decisions">Latest decisions</h2>
      {decisions.length === 0 ? (
        <p>No request has come yet.</p>
      ) : (
        <Table label="The latest decisions, newest first" head={['Request', 'Outcome', 'Offer', 'Price', 'Received']}>
          {decisions.map(({ number, id, value, price, reason, received }) => (
            <tr key={number}>
              <th scope="row">{id}</th>
              <td>{reason.replace('-', ' ')}</td>
              <td>{value === undefined ? '' : money(value)}</td>
              <td>{price === null ? '' : money(price)}</td>
              <td>{new Date(received).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' })}</td>
            </tr>
          ))}
        </Table>
      )}
    </section>
  );
}
