import { bitBlast } from '@decksmith/bitblast';
import { mapToCells } from '@decksmith/cells';
import { cadatLibrary } from '@decksmith/format-library';
import { netlistAsNetwork } from '@decksmith/logic';
import { flattenModules, linkModules, splitModules } from '@decksmith/modules';
import { load } from '@decksmith/pipeline/internal';
import { SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { checkAgainstSource } from '@decksmith/verify';

const library = cadatLibrary();
export const NO_FACTS = { ties: [], ranges: [], recodings: [] };

export const designOf = (text, options = {}) => load(new SourceFile('deck.ddl', text), options).design;

export const netlistOf = (design, options, pins = undefined) =>
  mapToCells(bitBlast(translate(design).output, { reset: 'sync', ...options }).output, library, {
    effort: 'fast',
    pins,
  }).output;

/** Everything that modular synthesis makes of a design. */
export function synthesize(design, options = {}) {
  const hierarchy = splitModules(design).output;
  const parts = hierarchy.units.map((unit) => ({ netlist: netlistOf(unit.design, options, unit.pins) }));
  const netlist = linkModules(hierarchy, parts);
  return { hierarchy, netlist, flat: flatten(hierarchy, netlist) };
}

export const flatten = (hierarchy, netlist) =>
  flattenModules(
    hierarchy,
    netlist,
    hierarchy.units.map(() => NO_FACTS),
  ).netlist;

export const mismatchOf = (design, flat, seed = 1) =>
  checkAgainstSource(design, netlistAsNetwork(flat), { seed, cycles: 160 }).mismatch;

/** What the flat flow and the modular one must have in common. */
export function outlineOf({ shell }) {
  const ports = (list) => list.map(({ name, shape, bits }) => ({ name, shape, width: bits.length }));
  return {
    inputs: ports(shell.inputs),
    outputs: ports(shell.outputs),
    clocked: shell.clocked,
    reset: shell.reset?.style,
    memories: shell.memories.map(({ name, facility }) => `${name} ${facility}`).sort(),
  };
}
