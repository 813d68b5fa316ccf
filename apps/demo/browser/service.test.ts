// The page of `prophet serve`. It is tested here, with the browser.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seeded } from '../../../test/support/rentals';
import { useScratch } from '../../cli/test/support';
import { exportOf, hotelRows, stay, today, useServices } from '../../service/test/support';
import { audit, open, press, SCREENS, textOf, upload } from './support';

const { scratch } = useScratch();
const serve = useServices();

const shows = (page, text) => expect.poll(() => textOf(page)).toMatch(text);
const TYPES = ['--resource-column', 'Room type', '--capacity', 'Standard=7,Superior=3,Suite=2'];

test("the service's page shows its health, the year's floors, and decisions as text", async () => {
  const flags = [...TYPES, '--upgrades', 'Standard<Superior<Suite', '--db', join(scratch, 'page.db')];
  const service = await serve(['examples/hotel.csv', ...flags]);
  const suite = (units) => stay('2026-11-03', '2026-11-05', { resource: 'Suite', units });
  await service.decide({ id: '<img src=x>', uses: suite(1), value: 900 });
  await service.decide({ id: 'party', uses: suite(9), value: 900 });
  for (const screen of Object.keys(SCREENS)) {
    const page = await open('', screen, `${service.url}/`);
    await shows(page, /up to date.*Where to ask more.*April 2027.*party\s+sold out.*<img src=x>\s+accepted/s);
    await audit(page, `service-${screen}`);
    await page.getByRole('button', { name: /^Suite \d+ nights? above/ }).click();
    await page.getByRole('button', { name: /^Tuesday,? 3 November 2026/ }).click();
    await shows(page, /3 November 2026\s+Suite.*Booked\s+1 unit\s+Left to sell\s+1 unit.*A year earlier/s);
  }
});

test('the page asks for the token, imports an export, and names a bad one', async () => {
  const service = await serve(['--capacity', '4', '--db', join(scratch, 'new.db')], { PROPHET_TOKEN: 'a secret' });
  const page = await open('', 'desktop', `${service.url}/`);
  await page.getByLabel('This service needs its token').fill('a guess');
  await press(page, 'Open');
  await shows(page, /not accepted/);
  await page.getByLabel('This service needs its token').fill('a secret');
  await press(page, 'Open');
  await shows(page, /The plan is empty.*does not know your usual rates/s);
  await upload(page, 'notes.txt', 'nothing of use');
  await shows(page, /notes\.txt: /);
  await upload(page, 'export.csv', exportOf(today, hotelRows(['default'], seeded(1))));
  await shows(page, /The plan is up to date.*Imported 280 rows: 280 new/s);
});
