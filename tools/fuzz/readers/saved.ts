/** Saved files. Those among the fixtures are slow to read, so most seeds are the small decks, saved. */
import { bitBlast } from '@decksmith/bitblast';
import { saveStage } from '@decksmith/format-saved';
import { hardwareOf, synthesize } from '@decksmith/pipeline/internal';
import { translate } from '@decksmith/translate';
import { saveDeck } from '../../../packages/apps/pipeline/src/jobs/saved.ts';
import { deckIn } from './inputs.ts';
import { fileOf, fixture, type Sample, sample } from './reader.ts';

export function savedSeeds(decks: readonly Sample[]): Sample[] {
  const deck = deckIn(fixture('fuzz/ddl/memory.ddl'));
  const equations = translate(hardwareOf(deck)).output;
  const library = fileOf(fixture('fuzz/genlib/gates.genlib'));
  const { netlist } = synthesize(deck, { library, effort: 'fast', check: false });
  return [
    ...decks.map((one) => saveDeck(deckIn(one))),
    saveStage({ form: 'equations', equations }),
    saveStage({ form: 'network', network: bitBlast(equations, { reset: 'sync' }).output }),
    saveStage({ form: 'netlist', netlist }),
  ]
    .map((text, at) => sample(`${at}.dsir`, JSON.stringify(JSON.parse(text))))
    .concat(fixture('saved/modules-ddl.netlist.dsir'));
}
