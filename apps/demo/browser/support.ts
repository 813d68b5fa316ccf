import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { preview } from 'vite';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';

export const SCREENS = {
  desktop: { viewport: { width: 1280, height: 900 }, colorScheme: 'light' },
  phone: { viewport: { width: 375, height: 760 }, colorScheme: 'dark' },
};

function findBrowser() {
  const folders = (process.env.PATH ?? '').split(delimiter);
  const paths = ['chromium', 'chromium-browser', 'google-chrome'].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!found) throw new Error('No Chromium was found on PATH. Install it, or set CHROMIUM to its path.');
  return found;
}

const shared = { faults: [] };

beforeAll(async () => {
  shared.server = await preview({
    root: join(import.meta.dirname, '..'),
    preview: { host: '127.0.0.1', port: 0 },
    logLevel: 'warn',
  });
  shared.browser = await chromium.launch({ executablePath: findBrowser(), args: ['--disable-gpu', '--disable-quic'] });
});

afterEach(async () => {
  for (const context of shared.browser.contexts()) await context.close();
  expect(shared.faults.splice(0)).toEqual([]);
});

afterAll(async () => {
  await shared.browser?.close();
  await shared.server?.close();
});

/** Opens the built app, or the page of a `service`, which may refuse calls. A console error, or a request for anything but its own files, fails the test. */
export async function open(hash = '', screen = 'desktop', service = undefined) {
  const origin = service ?? shared.server.resolvedUrls.local[0];
  const context = await shared.browser.newContext(SCREENS[screen]);
  context.setDefaultTimeout(150_000);
  context.on('request', (request) => {
    if (
      (!service && request.method() !== 'GET') ||
      !(request.url().startsWith(origin) || /^(blob|data):/.test(request.url()))
    )
      shared.faults.push(request.url());
  });
  const page = await context.newPage();
  page.on(
    'console',
    (message) =>
      message.type() === 'error' &&
      !(service && /status of 4/.test(message.text())) &&
      shared.faults.push(message.text()),
  );
  page.on('pageerror', (error) => shared.faults.push(error.message));
  await page.goto(origin + hash);
  return page;
}

export const settled = (page) => page.locator('[aria-busy="false"]:visible .chart svg').first().waitFor();
export const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
export const textOf = (page) => page.locator('main').innerText();
export const upload = (page, name, content, place = 0) =>
  page
    .locator('input[type=file]:visible')
    .nth(place)
    .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) });

/** From now on, a job of this name reports its progress and never ends, so that there is always time to cancel it. */
export const withholdResults = (page, name) =>
  page.evaluate((job) => {
    window.withheld = job;
    window.post ??= Worker.prototype.postMessage;
    Worker.prototype.postMessage = function (message) {
      const { onmessage } = this;
      if (message.name === window.withheld) this.onmessage = (event) => 'progress' in event.data && onmessage(event);
      window.post.call(this, message);
    };
  }, name);

/** Checks the page as it stands with axe, and for sideways scrolling. With SCREENSHOTS set to a folder, keeps a picture. */
export async function audit(page, name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  expect(serious.map(({ id, nodes }) => `${name}: ${id} at ${nodes.map(({ target }) => target)}`)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth - window.innerWidth)).toBeLessThanOrEqual(0);
}
