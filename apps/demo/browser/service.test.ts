// The page of `prophet serve`. It is tested here, with the browser.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { useScratch } from '../../cli/test/support';
import { stay, useServices } from '../../service/test/support';
import { audit, open, SCREENS, textOf } from './support';

const { scratch } = useScratch();
const serve = useServices();

test("the service's page shows prices, units left, decisions as text, and the plan's age", async () => {
  const service = await serve(['examples/guesthouse.csv', '--capacity', '8', '--db', join(scratch, 'page.db')]);
  await service.decide({ id: '<img src=x>', uses: stay('2026-11-03', '2026-11-05'), value: 900 });
  await service.decide({ id: 'party', uses: stay('2026-11-03', '2026-11-05', { units: 9 }), value: 900 });
  for (const screen of Object.keys(SCREENS)) {
    const page = await open('', screen, `${service.url}/`);
    await expect
      .poll(() => textOf(page))
      .toMatch(
        /plan was made \d+ s ago.*left\s+1 night.*2026-05-05\s+\d\s+[\d.]+.*party.*sold-out.*<img src=x>.*accepted/s,
      );
    await audit(page, `service-${screen}`);
  }
});
