// Builds the playground: a folder of static files that name each other by relative paths.
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { bundle } from './esbuild.js';
import { NOTICES, noticesOf } from './notices.js';
import { inRoot, read } from './workspace.js';

const HOME = 'packages/apps/playground';

/** Each has a title, a fixture, and perhaps another for its stimulus. */
const EXAMPLES = [
  ['DDL: greatest common divisor', 'ddl/gcd.ddl'],
  ['DDL-P: beacon', 'ddlp/beacon.ddlp'],
  ['CDL: greatest common divisor', 'cdl/gcd.cdl'],
  ['AHPL: greatest common divisor', 'ahpl/gcd.ahpl'],
  ['ISPS: greatest common divisor', 'isps/gcd.isp'],
  ['LIDEX: arbiter', 'lidex/arbiter.lidex'],
  ['FMSIM: greatest common divisor', 'fmsim/gcd.fmsim'],
  ['picoELLA: crossing', 'ella/crossing.ella'],
  ['Qudos HDL: tally', 'qudos/tally.qudos'],
  ['BOLT: shifter', 'bolt/shifter.bolt', 'bolt/shifter.stimulus.csv'],
  ['CMOS term: NAND', 'cmos/nand.cmos', 'cmos/nand.stimulus.csv'],
  ['PLA table: seven segments', 'pla/segments.pla'],
  ['State table: turnstile', 'kiss/turnstile.kiss2'],
];

export async function buildPlayground(folder) {
  const fixture = (path) => path && read(inRoot(`fixtures/${path}`));
  const examples = EXAMPLES.map(([title, path, stimulus]) => ({
    title,
    name: basename(path),
    text: fixture(path),
    stimulus: fixture(stimulus),
  }));
  const forBrowser = (source, name, define) =>
    bundle({
      entryPoints: [`${HOME}/src/${source}`],
      outfile: join(folder, name),
      platform: 'browser',
      format: 'iife',
      target: 'es2022',
      minify: true,
      define,
    });
  const [worker, parts] = await Promise.all([forBrowser('worker.ts', 'worker.js'), loadParts()]);
  const catalogue = { examples, formats: parts.formats(), devices: parts.devices() };
  const page = await forBrowser('page/main.ts', 'page.js', { CATALOGUE: JSON.stringify(catalogue) });

  cpSync(inRoot(`${HOME}/static/index.html`), join(folder, 'index.html'));
  writeFileSync(join(folder, 'style.css'), parts.STYLE + read(inRoot(`${HOME}/static/style.css`)));
  writeFileSync(join(folder, 'views.js'), parts.SCRIPT);
  writeFileSync(join(folder, NOTICES), noticesOf([worker, page]));
  return [worker, page];
}

async function loadParts() {
  const place = mkdtempSync(join(tmpdir(), 'decksmith-playground-'));
  try {
    const outfile = join(place, 'parts.cjs');
    await bundle({ entryPoints: [`${HOME}/src/parts.ts`], outfile, platform: 'node', format: 'cjs' });
    return createRequire(import.meta.url)(outfile);
  } finally {
    rmSync(place, { recursive: true });
  }
}
