import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { afterAll } from 'vitest';
import { entry, root } from '../../cli/test/support';

/** A way to start `prophet serve` on a free port of the loopback address. What is left running is killed afterwards. */
export function useServices() {
  const children = [];
  afterAll(() => {
    for (const child of children) child.kill('SIGKILL');
  });
  return async (args, env = {}) => {
    const child = spawn(process.execPath, [entry, 'serve', ...args, '--port', '0'], {
      cwd: root,
      env: { ...process.env, ...env },
    });
    children.push(child);
    let stderr = '';
    child.stderr.on('data', (text) => {
      stderr += text;
    });
    const exited = once(child, 'close').then(([code]) => code);
    const [line] = await Promise.race([once(child.stdout, 'data'), exited.then(() => [])]);
    if (!line) throw new Error(stderr);
    const [url, agent] = [String(line).trim(), new Agent({ keepAlive: true })];
    const send = (method, path, body, headers = {}) =>
      new Promise((resolve, reject) => {
        const type = body === undefined ? {} : { 'content-type': 'application/json' };
        const sent = request(url + path, { method, agent, headers: { ...type, ...headers } }, async (response) => {
          const text = await response.toArray().then((chunks) => String(Buffer.concat(chunks)), reject);
          const isJson = text && response.headers['content-type'] === 'application/json';
          const answer = { status: response.statusCode, body: isJson ? JSON.parse(text) : text };
          resolve(Object.defineProperty(answer, 'headers', { value: response.headers }));
        });
        sent.on('error', reject).end(typeof body === 'object' ? JSON.stringify(body) : body);
      });
    return {
      ...{ url, child, exited, send, stderr: () => stderr },
      /** Resolves when the service next logs something that matches. */
      async logged(pattern) {
        for (const from = stderr.length; !pattern.test(stderr.slice(from)); ) await once(child.stderr, 'data');
      },
      get: async (path) => (await send('GET', path)).body,
      decide: async (body) => (await send('POST', '/v1/requests', body)).body,
      quote: async (body) => (await send('POST', '/v1/quotes', body)).body,
      stop: (signal = 'SIGTERM') => child.kill(signal) && exited,
    };
  };
}

export const stay = (from, to, more = {}) => [{ resource: 'default', from, to, ...more }];

export const csvOf = (rows) =>
  [
    'booked,start,end,value,cancelled_on',
    ...rows.map(({ at, start, end, value, gone }) => [at, start, end, value, gone].join()),
  ].join('\n');

export const today = new Date().toISOString().slice(0, 10);
export const dayAfter = (date, days) => new Date(Date.parse(date) + days * 86_400_000).toISOString().slice(0, 10);

/** Ten weeks of a busy house, in nights from the day on which its log ends. Some stays were booked six weeks ahead. */
export function hotelRows(resources, random) {
  return Array.from({ length: 280 }, (_, i) => {
    const from = -70 + Math.floor(i / 4);
    const to = from + 1 + Math.floor(2 * random());
    const use = { resource: resources[i % resources.length], from, to, units: 1 };
    const value = (to - from) * Math.round(60 + 90 * random());
    return {
      id: `P${i}`,
      at: from - Math.floor(45 * random() ** 2),
      use,
      value,
      status: i % 9 ? 'booked' : 'cancelled',
    };
  });
}

export const exportOf = (first, rows) =>
  [
    'booking id,booked on,check-in,check-out,room type,rooms,total,status,cancelled on',
    ...rows.map(({ id, at, use: { resource, from, to, units }, value, status }) => {
      const outcome = status === 'booked' ? 'confirmed,' : `cancelled,${dayAfter(first, at)}`;
      return [id, ...[at, from, to].map((night) => dayAfter(first, night)), resource, units, value, outcome].join();
    }),
  ].join('\n');
