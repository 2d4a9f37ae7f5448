import { type Design, type Equations, statementsOnly } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import * as pass from './translate.ts';

/** Translates a design to Boolean and register-transfer equations. */
export function translate(design: Design): PassResult<Equations, object> {
  return pass.translate(statementsOnly(design));
}
