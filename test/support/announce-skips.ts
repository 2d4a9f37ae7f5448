import { absent, inCi } from './needs.ts';

export default function announceSkips() {
  if (!absent.length) return;
  console.warn(`\nAbsent: ${absent.join(', ')}. The tests that need them ${inCi ? 'fail in CI' : 'are skipped'}.`);
}
