/** Pages in Chromium, held to staying where they are and to saying nothing on the console. */
import { chromium } from 'playwright-core';
import { pathOf } from './needs.ts';

export const launch = () =>
  chromium.launch({ executablePath: pathOf('chromium'), args: ['--disable-gpu', '--disable-quic'] });

/**
 * A page that gathers its `faults`: errors, dialogs, and requests, which are also refused, for anything that does not
 * start with one of its `allowed` addresses.
 */
export async function watchedPage(browser) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 } });
  context.setDefaultTimeout(60_000);
  const [faults, allowed] = [[], []];
  await context.route(
    (url) => !allowed.some((start) => url.href.startsWith(start)),
    (route) => {
      faults.push(`a request for ${route.request().url()}`);
      return route.abort();
    },
  );
  const page = await context.newPage();
  page.on('console', (message) => ['error', 'warning'].includes(message.type()) && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('dialog', (dialog) => {
    faults.push(`a dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  const visit = (url, within = '') => {
    allowed.push(url);
    return page.goto(url + within);
  };
  return { page, faults, visit };
}
