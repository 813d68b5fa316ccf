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
          resolve({ status: response.statusCode, body: isJson ? JSON.parse(text) : text });
        });
        sent.on('error', reject).end(typeof body === 'object' ? JSON.stringify(body) : body);
      });
    return {
      ...{ url, child, exited, send, stderr: () => stderr },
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
