// The time and memory to read the largest log: 1.7 million rows, with distinct times and text beyond Latin-1.
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, statSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readLog } from '../packages/forecast/dist/index.js';
import { wholeProcess } from './measure.mjs';

const ROWS = 1_700_000;
const time = (seconds) => new Date(1000 * (1.6e9 + seconds)).toISOString().slice(0, 19);

function record(row, columns) {
  const start = 61 * row;
  const cells = {
    booking_id: `B${row}`,
    booked: time(start - 86_400 - (row % 53)),
    start: time(start),
    end: time(start + 7200 + (row % 59)),
    total: (100 + (row % 99_991)) / 100,
    guest: `東京${row % 1000}`,
  };
  for (let i = 6; i < columns; i++) cells[`x${i}`] = (row * i) % 100;
  return cells;
}

const CASES = {
  'CSV, 73 columns': (row) =>
    `${row === 0 ? `${Object.keys(record(0, 73))}\n` : ''}${Object.values(record(row, 73))}\n`,
  'JSON Lines, 22 keys': (row) => `${JSON.stringify(record(row, 22))}\n`,
};

function measure(name, line, path) {
  const file = openSync(path, 'w');
  for (let row = 0; row < ROWS; row += 1000)
    writeSync(file, Array.from({ length: 1000 }, (_, i) => line(row + i)).join(''));
  closeSync(file);
  const { ok, time: seconds, megabytes, stdout, stderr } = wholeProcess('logs.mjs', path);
  if (!ok || Number(stdout) !== ROWS) throw new Error(`${name} was not read whole: ${stdout}${stderr}`);
  console.log(
    `${name}, ${Math.round(statSync(path).size / 1e6)} MB: ${seconds.toFixed(0)} s, ${megabytes} MB of memory`,
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.log(String(readLog(readFileSync(process.argv[2]), { timeZone: 'Europe/Lisbon' }).requests.length));
} else {
  const folder = mkdtempSync(join(tmpdir(), 'prophet-logs-'));
  try {
    for (const [name, line] of Object.entries(CASES)) measure(name, line, join(folder, 'log'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
