// The page of `prophet serve`. It runs in the browser, and the command's build bundles it.
import type { NightlyFloors } from '@prophet/forecast';
import { download, Year } from '@prophet/views';
import { render } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { call, keepToken, Refused, read } from './api';
import { Decisions, type DecisionView } from './decisions';
import { Health, type PlanView } from './health';
import { Import } from './import';

/** The floors take a while to make, so they are read again only for a new plan or decision, or when they are this old. */
const REFRESH_MS = { page: 5000, floors: 60_000 };

interface Shown {
  readonly plan?: PlanView;
  readonly decisions?: readonly DecisionView[];
  /** Or why there are none. */
  readonly floors?: NightlyFloors | string;
  readonly fault?: Error;
}

const whyNoFloors = (error: unknown) => {
  if (error instanceof Refused && (error.status === 400 || error.status === 404)) return error.message;
  throw error;
};

function useService() {
  const [shown, setShown] = useState<Shown>({});
  const last = useRef({ key: '', at: 0, isBusy: false }).current;
  const show = (news: Shown) => setShown((old) => ({ ...old, ...news }));
  async function refresh(): Promise<void> {
    if (last.isBusy) return;
    last.isBusy = true;
    try {
      const plan = await read<PlanView>('v1/plan');
      const { decisions } = await read<{ decisions: DecisionView[] }>('v1/decisions');
      show({ plan, decisions, fault: undefined });
      const key = `${plan.number} ${decisions[0]?.number}`;
      if (key === last.key && Date.now() - last.at < REFRESH_MS.floors) return;
      show({ floors: await read<NightlyFloors>('v1/calendar?nightly=true').catch(whyNoFloors) });
      Object.assign(last, { key, at: Date.now() });
    } catch (error) {
      show({ fault: error as Error });
    } finally {
      last.isBusy = false;
    }
  }
  useEffect(() => {
    refresh();
    const timer = setInterval(() => document.hidden || refresh(), REFRESH_MS.page);
    return () => clearInterval(timer);
  }, []);
  function refreshAll(): void {
    last.key = '';
    refresh();
  }
  const save = () =>
    call('v1/calendar.csv?nightly=true')
      .then(async (response) => download('floors.csv', await response.text()))
      .catch((fault) => show({ fault }));
  return { ...shown, refreshAll, save };
}

function Login({ done }: { done(): void }) {
  function submit(event: Event): void {
    event.preventDefault();
    keepToken(String(new FormData(event.currentTarget as HTMLFormElement).get('token')));
    done();
  }
  return (
    <form class="card row" onSubmit={submit}>
      <label class="field">
        This service needs its token
        <input name="token" type="password" autocomplete="off" pattern="[ -~\xa0-\xff]+" required />
      </label>
      <button type="submit" class="primary">
        Open
      </button>
    </form>
  );
}

function Page() {
  const { plan, decisions, floors, fault, refreshAll, save } = useService();
  const needsToken = fault instanceof Refused && fault.status === 401;
  return (
    <>
      <header class="masthead">
        <h1 class="brand">
          <strong>Prophet</strong>
        </h1>
      </header>
      <main class="stack">
        {needsToken && <Login done={refreshAll} />}
        {fault?.message && (
          <p class="error" role="alert">
            {fault.message}
          </p>
        )}
        {plan && (
          <div class="pair">
            <Health plan={plan} />
            {!plan.fixed && <Import done={refreshAll} />}
          </div>
        )}
        {floors && (
          <section class="card" aria-labelledby="floors">
            <h2 id="floors">Nightly floors</h2>
            {typeof floors === 'string' ? <p>{floors}</p> : <Year floors={floors} save={save} />}
          </section>
        )}
        {decisions && <Decisions decisions={decisions} />}
      </main>
      <footer>
        <a href="openapi.json">openapi.json</a> lists the routes for your booking system.
      </footer>
    </>
  );
}

render(<Page />, document.body);
