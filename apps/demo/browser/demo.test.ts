import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { rentals } from '../../../test/support/rentals';
import { dated, workbook } from '../../../test/support/workbook';
import { json, root, useScratch } from '../../cli/test/support';
import { audit, open, press, SCREENS, settled, textOf, upload, withholdResults } from './support';

const { save } = useScratch();
const shows = (page, text) => expect.poll(() => textOf(page)).toMatch(text);

async function downloaded(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFileSync(await download.path(), 'utf8');
}

describe.each(Object.keys(SCREENS))('on a %s', (screen) => {
  test('Explore opens solved, and every example runs to its end', async () => {
    const page = await open('', screen);
    await shows(page, /Turned away.*The later requests in her π.*What is proven.*The policies compared/s);
    for (const [i, radio] of (await page.getByRole('radio').all()).entries()) {
      await radio.check();
      await expect
        .poll(() => page.locator('h1:visible').innerText())
        .toBe((await radio.locator('..').innerText()).trim());
      await settled(page);
      await audit(page, `${screen}-explore-${i}`);
      await press(page, 'End');
      await shows(page, /Our choice: [\d,.]+.*The prophet's choice: [\d,.]+/s);
      if (i === 0) await audit(page, `${screen}-ending`);
    }
    await shows(page, /would be charged 0\.95.*her price is 1\.445.*Proven floor: 1\.445/s);
  });

  test('Auction steps through the bidders', async () => {
    const page = await open('#view=auction&hires=4', screen);
    await shows(page, /Bidder 1 of.*Clause 1/s);
    await press(page, 'Next');
    await shows(page, /Bidder 2 of.*Welfare and payments/s);
    await audit(page, `${screen}-auction`);
  });

  test('Your data backtests the example', async () => {
    const page = await open('#view=data', screen);
    await audit(page, `${screen}-data-empty`);
    await press(page, 'Load the example');
    await shows(page, /more that were cancelled.*Check-in.*That makes 12 units in all/s);
    expect(await page.getByLabel('Upgrades').inputValue()).toBe('Standard<Superior<Suite');
    expect(await downloaded(page, 'Download the floors')).toContain('Suite,2026-08-01,');
    await page.locator('#earned').waitFor();
    await shows(
      page,
      /An estimate: .* more than first come.*Estimate: \+.*When it was full.*Upgraded.*Where to ask more/s,
    );
    await page.getByRole('button', { name: /^Suite \d+ nights? above/ }).click();
    await page.getByRole('button', { name: /^Saturday,? 1 August 2026/ }).press('ArrowDown');
    await shows(page, /8 August 2026\s+Suite.*Booked.*Still expected.*A year earlier\s+none sold/s);
    await audit(page, `${screen}-data`);
  });

  test('Problem file shows an error in place, and recovers', async () => {
    const page = await open('#view=file', screen);
    await settled(page);
    const editor = page.getByRole('textbox');
    const text = await editor.inputValue();
    await editor.fill(text.replace('"resource": "trailer"', '"resource": "lorry"'));
    await shows(page, /"mon-move".*no resource "lorry"/);
    await press(page, 'Go to line 9');
    expect(await editor.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd))).toContain(
      'lorry',
    );
    await audit(page, `${screen}-file-error`);
    await editor.fill(text);
    await settled(page);
    await audit(page, `${screen}-file`);
  });
});

test('a switch changes the model and the objective, and the order changes d2', async () => {
  const page = await open('#example=supply');
  await shows(page, /Best: it chooses the graph.*which halves the guarantee/s);
  await page.getByRole('switch').press('Space');
  await shows(page, /τ is always 0/);
  await shows(await open('#example=revenue'), /any truthful auction/);
  await shows(await open('#example=order&place=3'), /The week first\s+1\s.*As it is set\s+2\s.*The week last\s+5\s/s);
});

test('settings that are saved in the page work on the command line, and can be loaded again', async () => {
  const page = await open('#view=data');
  await press(page, 'Load the example');
  await page.getByLabel('Upgrades').fill('Standard<Tent');
  await page.getByLabel('Upgrades').blur();
  await shows(page, /no resource "Tent"/);
  await page.getByLabel('Upgrades').fill('Superior<Suite');
  await page.getByLabel('Upgrades').blur();
  await shows(page, /That makes 17 units/);
  await page.getByLabel('Units of Standard').fill('0');
  await press(page, 'Run the backtest');
  expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe('Units of Standard');
  await page.getByLabel('Units of Standard').fill('9');
  await page.getByLabel('Units of Standard').blur();
  const text = await downloaded(page, 'Save the settings');
  const flags = ['--settings', save('prophet.json', text), '--nightly', '--from', '2027-04-01', '--to', '2027-04-02'];
  expect(json('calendar', 'examples/hotel.csv', ...flags).nights.map(({ left }) => left)).toEqual([9, 5, 2]);

  const again = await open('#view=data');
  await upload(again, 'bad.json', '{"version":1,"capacity":"many"}', 1);
  await shows(again, /bad.json: capacity: expected a whole number/);
  await upload(again, 'prophet.json', text, 1);
  await upload(again, 'hotel.csv', readFileSync(join(root, 'examples/hotel.csv')));
  await shows(again, /That makes 14 units/);
  expect(await downloaded(again, 'Save the settings')).toBe(text);
});

test('a result goes when its times change, and what was typed is offered for the next export', async () => {
  const page = await open('#view=data');
  const hotel = readFileSync(join(root, 'examples/hotel.csv'));
  await upload(page, 'may.csv', hotel);
  await page.getByLabel('Units of Standard').fill('9');
  await page.getByLabel('Price as of').fill('2025-06-01');
  await press(page, 'Show the floors');
  await shows(page, /These are the floors at 2025-06-01\./);
  await page.getByLabel('Price as of').fill('soon');
  expect(await textOf(page)).not.toMatch(/These are the floors/);
  await press(page, 'Show the floors');
  await shows(page, /“Price as of”.*"soon"/);

  await upload(
    page,
    'june.csv',
    `${hotel}${String(hotel)
      .trim()
      .split('\n')
      .at(-1)
      .replace(/^\w+/, 'new')
      .replace(/Standard|Superior|Suite/, 'Attic')}\n`,
  );
  await shows(page, /june.csv was read.*fewest units/s);
  await press(page, 'Use what you chose for may.csv');
  await shows(page, /Give the units of "Attic"/);
  await page.getByLabel('Merged types').fill('Standard=Attic|Loft');
  await press(page, 'Show the floors');
  await shows(
    page,
    /2\. Say what you have\s+No usable row has the resource "Loft".*That makes 14 units.*These are the floors/s,
  );
  expect(await page.getByLabel('Units of Standard').inputValue()).toBe('9');
  await page.getByLabel('Merged types').fill('Standard=Attic; Superior=Suite');
  await page.getByLabel('Merged types').blur();
  await expect.poll(() => page.getByLabel('Upgrades').inputValue()).toBe('Standard<Superior');
  const superior = page.getByLabel('Units of Superior');
  expect(await superior.inputValue()).toBe('5');
  await superior.fill('105');
  for (const key of ['Home', 'Delete', '2']) await superior.press(key);
  await press(page, 'Show the floors');
  await shows(page, /That makes 214 units.*These are the floors/s);
  await superior.fill('0');
  expect(await textOf(page)).not.toMatch(/These are the floors/);
});

test('a wrong forecast has no floor, and upgrades raise the earnings', async () => {
  await shows(await open('#example=wrong'), /Priced from the forecast\s+none.*nothing is proven/s);
  const page = await open('#example=upgrades');
  await settled(page);
  const [alone, chained] = await page.locator('#rivals ~ * td:nth-child(3)').allInnerTexts();
  expect(Number(chained)).toBeGreaterThan(Number(alone));
});

test('a backtest shows its progress, and can be stopped', async () => {
  const page = await open('#view=data');
  await withholdResults(page, 'backtest');
  await press(page, 'Load the example');
  await shows(page, /Replaying/);
  await page.getByRole('region', { name: /^3\./ }).getByRole('button', { name: 'Cancel' }).click();
  await shows(page, /Cancelled\. Run it again/);
});

test('the keyboard moves a slider and the steps, and the address brings the view back', async () => {
  const page = await open();
  await settled(page);
  await page.getByRole('slider', { name: 'Vans' }).press('ArrowLeft');
  await page.getByRole('button', { name: 'Another draw' }).press('Enter');
  await page.waitForURL(/seed=4/);
  await settled(page);
  const { hash } = new URL(page.url());
  expect(hash).toBe('#view=explore&example=vans&vans=1&seed=4');
  const shared = await open(hash);
  await settled(shared);
  await expect.poll(() => textOf(shared)).toBe(await textOf(page));
  await page.getByRole('slider', { name: 'Step' }).press('Home');
  await page.getByRole('button', { name: 'Play' }).press('Space');
  await shows(page, /Arrival 2 of/);
  await settled(await open('#view=constructor&example=nothing&vans=1e9&seed=-4'));
});

test('an uploaded log is confirmed, its faults are named, and its names stay text', async () => {
  const page = await open('#view=data');
  await upload(page, 'sheet.xlsx', 'PK\x03\x04\0\0');
  await shows(page, /zip archive.*as CSV/);

  const names = ['=1+1', '<img src=x>'];
  const rows = Array.from(
    { length: 88 },
    (_, i) => `${1 + (i % 11)}/3/2026;${2 + (i % 11)}/3/2026;${10 + i},5;${names[i % 2]}`,
  );
  await upload(page, 'log.csv', ['From;To;Total;Kind', ...rows, '1/3/2026;1/3/2026;5;x'].join('\n'));
  await shows(page, /can be read in two ways.*Order of dates/);
  await audit(page, 'desktop-data-error');
  await press(page, 'Order of dates: dmy');
  await shows(page, /1 row could not be used/);
  await page.getByLabel('Column of types').selectOption({ label: 'Kind' });
  await page.getByLabel('Units of =1+1').fill('2');
  await press(page, 'Show the floors');
  expect(await downloaded(page, 'Download the floors')).toContain(`\n'=1+1,2026-03-`);
  await press(page, 'Run the backtest');
  await shows(page, /The gain by type.*<img src=x>.*How good the forecast was/s);
  expect(await page.locator('main img').count()).toBe(0);
});

test('a workbook is read in the page, and a log with no values takes a rate', async () => {
  const page = await open('#view=data');
  const day = (number) => dated(`2026-03-${String(number).padStart(2, '0')}T00:00`);
  const rows = Array.from({ length: 88 }, (_, i) => [day(1 + (i % 22)), day(2 + (i % 22))]);
  await upload(page, 'export', workbook({ About: [['Made on Monday']], Stays: [['Arrival', 'Departure'], ...rows] }));
  await page.getByLabel(/^Rate/).fill('80/night');
  await page.getByLabel(/^Rate/).blur();
  await page.getByLabel('Capacity', { exact: true }).fill('2');
  await press(page, 'Show the floors');
  expect(await downloaded(page, 'Download the floors')).toContain('default,2026-03-');
  await press(page, 'Run the backtest');
  await page.locator('#earned').waitFor();
  await shows(page, /The sheet "Stays" was read/);
});

test('an uploaded problem may be bad, large or cancelled, and its ids stay text', async () => {
  const page = await open('#view=file');
  await upload(page, 'bad.json', '{"version": 1,\n"agents": [,]}');
  await shows(page, /line 2, column 12/);

  const file = rentals({ agents: 30_000, capacity: 20, length: 200 });
  await withholdResults(page, 'solve');
  await upload(page, 'large.json', JSON.stringify(file));
  await press(page, 'Cancel');
  await shows(page, /Cancelled/);
  await withholdResults(page, undefined);

  const agents = file.agents.slice(0, 6000).map((agent) => ({ ...agent, id: `<img src=x>${agent.id}` }));
  await upload(
    page,
    'utf16.json',
    Buffer.from(`\ufeff${JSON.stringify({ ...file, resources: { unit: 1 }, agents })}`, 'utf16le'),
  );
  await shows(page, /Only the first 200 arrivals.*<img src=x>a\d+/s);
  expect(await page.locator('main img').count()).toBe(0);
  expect(await page.locator('main *').count()).toBeLessThan(3000);
});
