/** Pages in Chromium, held to staying where they are and to saying nothing on the console. */
import { chromium } from 'playwright-core';
import { pathOf } from './needs.ts';

const QUIET = ['--disable-gpu', '--disable-software-rasterizer', '--disable-quic'];
/** Runs this short never repay the optimizing compiler, or a process for each site. */
const CHEAP = ['--js-flags=--no-turbofan', '--disable-site-isolation-trials', '--in-process-gpu'];

export const launch = () => chromium.launch({ executablePath: pathOf('chromium'), args: [...QUIET, ...CHEAP] });

/**
 * A page that gathers its `faults`: errors, dialogs, and requests for anything that does not
 * start with one of its `allowed` addresses.
 */
export async function watchedPage(browser) {
  const context = await browser.newContext({ viewport: { width: 1000, height: 600 } });
  context.setDefaultTimeout(60_000);
  const [faults, allowed] = [[], []];
  context.on('request', (request) => {
    if (!allowed.some((start) => request.url().startsWith(start))) faults.push(`a request for ${request.url()}`);
  });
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
