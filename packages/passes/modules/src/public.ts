import { type Design, statementsOnly } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import type { Hierarchy } from './hierarchy.ts';
import * as pass from './split.ts';

export { linkModules } from './link.ts';

/** Cuts a design into one for the top and one for each distinct module. */
export function splitModules(design: Design): PassResult<Hierarchy, object> {
  return pass.splitModules(statementsOnly(design));
}
