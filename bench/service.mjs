// `prophet serve`, with 32 clients on the loopback address of the same machine. The hotel is generated, unless the
// environment variable RESORT_LOG names a log that covers 2017. It runs on SQLite, unless POSTGRES is the URL of an empty database.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import Database from 'libsql';
import pg from 'pg';
import { hotelYear, times } from './workloads.mjs';

const CLI = fileURLToPath(new URL('../apps/cli/dist/index.js', import.meta.url));
const { RESORT_LOG, POSTGRES, EVENTS = 1e6 } = process.env;
const [CLIENTS, FILLING_CLIENTS, MEASURED, LONGEST_MS] = [32, 256, 30_000, 900_000];
const folder = mkdtempSync(join(tmpdir(), 'prophet-bench-'));

const db = POSTGRES ?? join(folder, 'hotel.db');

function generatedLog() {
  const rows = hotelYear({ copies: 1 }).agents.map(({ at, uses: [{ from, to }], values: [{ value }] }) =>
    [at, from, to, value].join(),
  );
  writeFileSync(join(folder, 'hotel.csv'), ['booked,start,end,value', ...rows].join('\n'));
  return join(folder, 'hotel.csv');
}

const [log, now] = RESORT_LOG ? [RESORT_LOG, '2017-03-01'] : [generatedLog(), '2027-01-01'];
const day = (n) => new Date(Date.parse(now) + n * 86_400_000).toISOString().slice(0, 10);
const stays = times(2100, (i) =>
  JSON.stringify([{ resource: 'default', from: day(1 + (i % 300)), to: day(2 + (i % 300) + (i % 7)) }]),
);

async function start() {
  const args = ['serve', log, '--capacity', '100', '--now', now, '--replan', 'never', '--port', '0', '--db', db];
  const child = spawn(process.execPath, [CLI, ...args], { stdio: ['ignore', 'pipe', 'ignore'] });
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  return { child, url: new URL(String(line)) };
}

/** Sends requests until there are none, each client waiting for its answer. Plain sockets leave the cores to the service. */
async function load({ port }, clients, next) {
  const [waits, began] = [[], performance.now()];
  const client = () =>
    new Promise((resolve, reject) => {
      const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1').on('error', reject);
      let [sent, text] = [0, ''];
      function send() {
        const request = performance.now() - began < LONGEST_MS && next();
        if (!request) return resolve(socket.end());
        const [line, body = ''] = request;
        [sent, text] = [performance.now(), ''];
        socket.write(
          `${line} HTTP/1.1\r\nhost: 127.0.0.1\r\ncontent-type: application/json\r\ncontent-length: ${body.length}\r\n\r\n${body}`,
        );
      }
      socket.on('data', (chunk) => {
        text += chunk;
        if (!text.endsWith('}')) return;
        if (!/^HTTP\/1.1 (200|404)/.test(text)) return reject(new Error(text));
        waits.push(performance.now() - sent);
        send();
      });
      send();
    });
  await Promise.all(times(clients, client));
  const p99 = Float64Array.from(waits).sort()[Math.floor(0.99 * waits.length)];
  return `${Math.round((1000 * waits.length) / (performance.now() - began)).toLocaleString('en-US')} a second, 99% within ${p99.toFixed(1)} ms`;
}

let [quotes, decisions] = [0, 0];
const quote = () => ['POST /v1/quotes', `{"uses":${stays[quotes++ % stays.length]}}`];
const decision = () => [
  'POST /v1/requests',
  `{"id":"r${decisions}","uses":${stays[decisions++ % stays.length]},"value":${(decisions * 37) % 900}}`,
];
const some = (count, make) => {
  let left = count;
  return () => left-- > 0 && make();
};

/** Takes the writers' lock on a connection of its own, and returns the function that lets it go. */
async function lock() {
  if (!POSTGRES) {
    const database = new Database(db);
    database.exec('BEGIN IMMEDIATE');
    return () => database.exec('ROLLBACK');
  }
  const client = new pg.Client(db);
  await client.connect();
  await client.query('SELECT pg_advisory_lock(7767438)');
  return () => client.end();
}

/** The longest wait of one client's quotes, until something else is done. */
async function longestQuote(url, work) {
  let isDone = false;
  const done = work.finally(() => {
    isDone = true;
  });
  let longest = 0;
  while (!isDone) {
    const began = performance.now();
    await load(url, 1, some(1, quote));
    longest = Math.max(longest, performance.now() - began);
  }
  await done;
  return `${longest.toFixed(0)} ms`;
}

let service = await start();
try {
  const { url } = service;
  await load(url, CLIENTS, some(MEASURED / 3, quote));
  console.log(
    `an empty route: ${await load(
      url,
      CLIENTS,
      some(MEASURED, () => ['GET /healthz']),
    )}`,
  );
  console.log(`quotes: ${await load(url, CLIENTS, some(MEASURED, quote))}`);
  console.log(`durable decisions: ${await load(url, CLIENTS, some(MEASURED / 3, decision))}`);
  let planned;
  fetch(new URL('/v1/plans', url), { method: 'POST' }).then((response) => {
    planned = response;
  });
  const mixed = await load(url, CLIENTS, () => !planned && (quotes % 10 === 0 && quotes++ ? decision() : quote()));
  if (!planned?.ok) throw new Error('The plan failed.');
  console.log(`nine quotes to a decision, while a plan is made and adopted: ${mixed}`);

  const unlock = await lock();
  setTimeout(unlock, 3000);
  console.log(
    `the longest quote while a decision waits 3 s for the lock: ${await longestQuote(url, load(url, 1, some(1, decision)))}`,
  );
  const calendar = fetch(new URL(`/v1/calendar?to=${day(2800)}&lengths=1,2,3,4,5,6,7`, url)).then((response) =>
    response.arrayBuffer(),
  );
  console.log(`the longest quote while a calendar of 19,600 prices is made: ${await longestQuote(url, calendar)}`);

  await load(url, FILLING_CLIENTS, some(EVENTS - decisions, decision));
  service.child.kill('SIGKILL');
  await once(service.child, 'exit');
  const began = performance.now();
  service = await start();
  await load(service.url, 1, some(1, decision));
  const peak =
    process.platform === 'linux'
      ? `, ${Math.round(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${service.child.pid}/status`, 'utf8'))[1] / 1000)} MB`
      : '';
  console.log(
    `a restart after ${decisions.toLocaleString('en-US')} events, through its first decision: ${((performance.now() - began) / 1000).toFixed(1)} s${peak}`,
  );
} finally {
  service.child.kill('SIGKILL');
  rmSync(folder, { recursive: true });
}
