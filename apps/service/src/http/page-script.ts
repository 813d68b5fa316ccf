import type { PriceCalendar } from '@prophet/forecast';

/** Runs in the browser, from its own text, so it uses nothing outside itself. All that it shows goes in as text. */
export function pageScript(): void {
  const REFRESH_MS = 5000;
  const byId = (id: string) => document.getElementById(id) as HTMLElement;
  const make = (tag: string, ...children: (Node | string)[]) => {
    const element = document.createElement(tag);
    element.append(...children);
    return element;
  };
  const table = (caption: string, [head, ...rows]: string[][]) => {
    const line = (tag: string, cells: string[]) => make('tr', ...cells.map((cell) => make(tag, cell)));
    const box = make(
      'div',
      make(
        'table',
        make('caption', caption),
        make('thead', line('th', head)),
        make('tbody', ...rows.map((row) => line('td', row))),
      ),
    );
    box.tabIndex = 0;
    return box;
  };
  const amount = (value: unknown) =>
    typeof value === 'number'
      ? value.toLocaleString('en-US', { minimumFractionDigits: 2, maximumFractionDigits: 2 })
      : '';

  async function get(path: string) {
    const token = sessionStorage.getItem('token');
    const response = await fetch(path, { headers: token ? { authorization: `Bearer ${token}` } : {} });
    byId('login').hidden = response.status !== 401;
    const body = await response.json();
    if (response.status === 401) throw new Error('This service needs its token.');
    if (!response.ok && response.status !== 404) throw new Error(body.error);
    return body;
  }

  function priceOf({ price, outsideForecast }: PriceCalendar['prices'][number]) {
    if (price === null) return 'sold out';
    return outsideForecast && price === 0 ? 'no forecast' : amount(price);
  }

  function calendarOf({ unit, prices }: PriceCalendar) {
    const lengths = [...new Set(prices.map(({ length }) => length))];
    return [...new Set(prices.map(({ resource }) => resource))].map((name) => {
      const own = prices.filter(({ resource }) => resource === name);
      const rows = [
        ['start', 'left', ...lengths.map((length) => `${length} ${length === 1 ? unit.slice(0, -1) : unit}`)],
      ];
      for (let i = 0; i < own.length; i += lengths.length)
        rows.push([`${own[i].start}`, `${own[i].left}`, ...own.slice(i, i + lengths.length).map(priceOf)]);
      return table(`The least to accept for one ${name === 'default' ? 'unit' : name}, in all`, rows);
    });
  }

  async function refresh() {
    try {
      const plan = await get('v1/plan');
      const [calendar, { decisions }] = await Promise.all([get('v1/calendar'), get('v1/decisions')]);
      const seconds: number = plan.ageSeconds;
      const age =
        seconds < 120
          ? `${seconds} s`
          : seconds < 7200
            ? `${Math.round(seconds / 60)} min`
            : `${Math.round(seconds / 3600)} h`;
      const time = plan.time === undefined ? '' : ` The service's time is ${plan.time}.`;
      byId('plan').textContent =
        `The ${plan.fixed ? 'fixed policy was loaded' : 'plan was made'} ${age} ago.${plan.planning ? ' A new one is being made.' : ''}${time}`;
      byId('fault').textContent = plan.health.reason ?? '';
      byId('calendar').replaceChildren(...(calendar.error ? [make('p', calendar.error)] : calendarOf(calendar)));
      const rows = (decisions as Record<string, unknown>[]).map(({ id, value, price, reason }) => [
        `${id}`,
        amount(value),
        amount(price),
        `${reason}`,
      ]);
      byId('decisions').replaceChildren(
        rows.length > 0 ? table('Newest first', [['id', 'offer', 'price', 'reason'], ...rows]) : make('p', 'None yet.'),
      );
    } catch (error) {
      byId('fault').textContent = (error as Error).message;
    }
  }

  byId('login').addEventListener('submit', (event) => {
    event.preventDefault();
    sessionStorage.setItem('token', (byId('token') as HTMLInputElement).value);
    refresh();
  });
  refresh();
  setInterval(() => document.hidden || document.activeElement?.closest('section') || refresh(), REFRESH_MS);
}
