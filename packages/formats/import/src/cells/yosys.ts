/** Yosys's own cells, whose names start with `$`. They occur in its JSON, BLIF and Verilog alike. */
import { fail } from '@decksmith/source';
import { refuseLatch } from '../refusals.ts';
import { flipFlopPlacer } from './flip-flops.ts';
import type { Instance } from './instance.ts';
import { LOGIC } from './logic.ts';
import { placeMemory } from './memory-cells.ts';
import { OPERATORS } from './operators.ts';

/** The Yosys commands that remove cells which have no meaning here. */
const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/^\$(assert|assume|cover|live|fair|check)$/, 'chformal -remove'],
  [/^\$(any|all)(const|seq|init)$|^\$initstate$/, 'delete t:TYPE; setundef -undriven -zero'],
  [/^\$(specify\d|specrule|print)$/, 'delete t:TYPE'],
  [/^\$(tribuf|_TBUF_)$/, 'tribuf -logic'],
  [/^\$macc/, 'maccmap'],
  [/^\$fsm$/, 'fsm_map'],
  [/^\$equiv$/, 'equiv_remove'],
  [/^\$mem/, 'memory'],
  [/^\$paramod/, 'flatten'],
];

export function placeYosysCell(cell: Instance): void {
  const type = cell.type as `$${string}`;
  if (/^\$(a?dlatch|_DLATCH|sr$|_SR_)/.test(type)) refuseLatch(cell.span, `the cell ${type}`);
  const place = LOGIC[type] ?? OPERATORS[type] ?? (type === '$mem_v2' ? placeMemory : flipFlopPlacer(type));
  if (place) return place(cell);
  const remedy = REMEDIES.find(([types]) => types.test(type))?.[1] ?? 'techmap';
  fail('unknown-cell', cell.span, `Yosys's cell ${type} cannot be read`, {
    hint: `remove it in Yosys with: ${remedy.replace('TYPE', () => type)}`,
  });
}
