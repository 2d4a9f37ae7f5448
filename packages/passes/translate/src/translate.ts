import { contestedFacilities, type Design, type Equations, equationsAsDesign } from '@decksmith/ir';
import type { PassResult } from '@decksmith/source';
import { removeConcatenations } from './concatenations.ts';
import { distributeConditions } from './conditions.ts';
import { disjoinSubfacilities, gatheredAsDesign, gatherOperations } from './gather.ts';
import { simplify } from './simplify.ts';
import { reduceSyntax } from './syntax.ts';

/** The passes of DDLTRN, from pass 1. The parser does the first. */
export const PASS_TITLES = [
  'facilities identified',
  'syntax reduced',
  'conditions distributed',
  'concatenations removed',
  'operations gathered',
  'subfacilities disjoined',
  'simplified',
] as const;

export interface TranslateStats {
  readonly booleanEquations: number;
  readonly transferEquations: number;
}

function passes(design: Design) {
  const reduced = () => reduceSyntax(design);
  const distributed = () => distributeConditions(reduced());
  const separated = () => removeConcatenations(distributed());
  const gathered = () => gatherOperations(separated(), contestedFacilities(design));
  const disjoined = () => disjoinSubfacilities(gathered());
  const simplified = () => simplify(disjoined());
  return { reduced, distributed, separated, gathered, disjoined, simplified };
}

/** Translates a design to Boolean and register-transfer equations. */
export function translate(design: Design): PassResult<Equations, TranslateStats> {
  const output = passes(design).simplified();
  const stats = {
    booleanEquations: output.terminals.length,
    transferEquations: output.transfers.length + output.stores.length,
  };
  return { output, stats, diagnostics: [] };
}

/** The design as it stands after a pass, counted from 1. Each of these behaves as the original does. */
export function translateThrough(design: Design, pass: number): Design {
  const { reduced, distributed, separated, gathered, disjoined, simplified } = passes(design);
  const stages = [
    () => design,
    reduced,
    distributed,
    separated,
    () => gatheredAsDesign(gathered()),
    () => gatheredAsDesign(disjoined()),
    () => equationsAsDesign(simplified()),
  ];
  return stages[pass - 1]!();
}
