import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { absent, inCi } from './needs.ts';

/** Runs before all the suites: makes the folder that they share, and says which of them cannot run. */
export default function setUp() {
  const scratch = mkdtempSync(join(tmpdir(), 'decksmith-run-'));
  process.env.DECKSMITH_SCRATCH = scratch;
  process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

  if (!absent.length) return;
  console.warn(`\nAbsent: ${absent.join(', ')}. The tests that need them ${inCi ? 'fail in CI' : 'are skipped'}.`);
}
