import { Bidders } from '../auction/bidders';
import { CertificateCard } from '../explore/certificate-card';
import { ComparisonCard } from '../explore/comparison-card';
import { RivalsCard } from '../explore/rivals-card';
import { Walkthrough } from '../explore/walkthrough';
import type { SolvedAuction, SolvedSelection } from '../worker/solve';
import type { Job } from '../worker/use-job';

export function Solved({ job: { result, state } }: { job: Job<SolvedSelection | SolvedAuction> }) {
  if (!result) return null;
  return (
    <div class="stack" aria-busy={state === 'running'}>
      {result.kind === 'selection' && result.models.length > 0 && <RivalsCard models={result.models} />}
      {result.kind === 'auction' ? <Bidders solved={result} /> : <Walkthrough solved={result} />}
      <CertificateCard solved={result} />
      <ComparisonCard solved={result} />
    </div>
  );
}
