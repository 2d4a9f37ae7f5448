import { type Design, statementsOnly } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import type { Encoding } from './states/codes.ts';
import * as pass from './states/recode.ts';

export { shareOperators } from './sharing/share.ts';

/** Holds each automaton's state in a new register with other codes. The ports keep the deck's codes. */
export function recodeStates(design: Design, encoding: Encoding): PassResult<Design, object> {
  return pass.recodeStates(statementsOnly(design), encoding);
}
