import type { Job } from '../worker/use-job';

/** A job's progress with its cancel button, and its error or notices. */
export function Status({ job, errorId }: { job: Job; errorId?: string }) {
  const { state, progress, error, notices = [] } = job;
  return (
    <>
      {state === 'running' && (
        <div class="working">
          <progress aria-label="Progress" {...(progress?.fraction !== undefined && { value: progress.fraction })} />
          <span role="status">{progress?.stage ?? 'Working'}…</span>
          <button type="button" onClick={job.cancel}>
            Cancel
          </button>
        </div>
      )}
      {state === 'cancelled' && (
        <p class="note" role="status">
          Cancelled.{' '}
          <button type="button" onClick={job.retry}>
            Run it again
          </button>
        </p>
      )}
      {error && (
        <p class="error" role="alert" id={errorId}>
          {error}
        </p>
      )}
      {notices.map((notice) => (
        <p class="note" key={notice}>
          {notice}
        </p>
      ))}
    </>
  );
}
