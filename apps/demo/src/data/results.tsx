// The last two steps: the backtest, and the floors.
import { download, Year } from '@prophet/views';
import { Status } from '../parts/status';
import type { Order } from '../worker/reading';
import { type Job, useJob } from '../worker/use-job';
import { Notes } from './notes';
import { Report } from './report';
import { Step } from './step';
import type { Start } from './when-ready';
import { inFormWords } from './words';

const Progress = ({ job }: { job: Job }) => <Status job={{ ...job, error: job.error && inFormWords(job.error) }} />;

function Backtest({ order }: { order: Order }) {
  const job = useJob('backtest', order);
  return (
    <>
      <Progress job={job} />
      <div aria-busy={job.state === 'running'}>{job.result && <Report found={job.result} />}</div>
    </>
  );
}

function Floors({ order }: { order: Order }) {
  const job = useJob('floors', order);
  const floors = job.result;
  return (
    <>
      <Progress job={job} />
      {floors && (
        <div aria-busy={job.state === 'running'}>
          <Notes notes={floors.warnings} kind="error" />
          <p>
            These are the floors at {floors.now}
            {order.times?.now === undefined && ', where the log ends'}. They move with each booking.
          </p>
          <Year floors={floors} save={() => download('floors.csv', floors.csv)} />
        </div>
      )}
    </>
  );
}

export function Results(props: { start: Start; atOnce: boolean }) {
  return (
    <>
      <Step
        {...props}
        id="backtest"
        title="3. See what pricing would have earned"
        button="Run the backtest"
        hints={{ from: '2025-01-01', to: '2026-01-01' }}
      >
        {(order) => <Backtest order={order} />}
      </Step>
      <Step
        {...props}
        id="floors"
        title="4. Get a floor for each coming night"
        button="Show the floors"
        hints={{ now: '2026-03-01' }}
      >
        {(order) => <Floors order={order} />}
      </Step>
    </>
  );
}
