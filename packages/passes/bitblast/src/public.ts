import type { Equations } from '@decksmith/ir';
import type { Network } from '@decksmith/logic';
import type { PassResult } from '@decksmith/source';
import * as pass from './blast.ts';

/** Turns equations into an and-inverter network. The default reset is `sync`. */
export function bitBlast(equations: Equations, options: Partial<pass.BlastOptions> = {}): PassResult<Network, object> {
  return pass.bitBlast(equations, { ...options, reset: options.reset ?? 'sync' });
}
