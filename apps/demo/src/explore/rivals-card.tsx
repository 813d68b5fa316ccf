import { amount, Table } from '@prophet/views';
import type { SolvedSelection } from '../worker/solve';

export function RivalsCard({ models }: Pick<SolvedSelection, 'models'>) {
  const hasD2 = models.some(({ certificate }) => certificate.d2);
  return (
    <section class="card" aria-labelledby="rivals">
      <h2 id="rivals">Side by side</h2>
      <Table
        label="The paper's prices in each case, exactly"
        head={['Case', ...(hasD2 ? ['d2'] : []), 'Proven floor', 'Expected', 'Of which paid']}
      >
        {models.map(({ name, isWrong, mean, payments, certificate: { d2, floor, division } }) => (
          <tr key={name}>
            <th scope="row">
              {name}
              {division && `: it chooses ${division.matroid.length > 0 ? 'the matroid' : 'the graph'}`}
            </th>
            {hasD2 && <td>{d2?.upper ?? '–'}</td>}
            <td>{isWrong ? 'none' : amount(floor)}</td>
            <td>{amount(mean)}</td>
            <td>{amount(payments)}</td>
          </tr>
        ))}
      </Table>
      <p class="muted">These are exact, for the paper's prices.</p>
    </section>
  );
}
