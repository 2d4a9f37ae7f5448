import { bitBlast } from '@decksmith/bitblast';
import { checkLoops, equationsAsDesign, wholeOf } from '@decksmith/ir';
import { signalsOf } from '@decksmith/logic';
import { readDeck } from '@decksmith/parser-ddl';
import { Simulator } from '@decksmith/sim';
import { DiagnosticList, Random, SourceFile } from '@decksmith/source';
import { translate } from '@decksmith/translate';

export const designOf = (text) => readDeck(new SourceFile('deck.ddl', text)).design;

/** Outputs whose names start with `T` are only wires, so they are not observed. */
export function equationsOf(text) {
  const design = designOf(text);
  return translate({ ...design, outputs: design.outputs.filter(({ name }) => !name.startsWith('T')) }).output;
}

export function gatesOf(equations) {
  const { aig, shell } = bitBlast(equations, { reset: 'none' }).output;
  return aig.countUses(signalsOf(shell).sinks).filter((uses, node) => uses > 0 && aig.isAnd(node)).length;
}

const idsOf = ({ facilities }, ...kinds) => [...facilities.keys()].filter((id) => kinds.includes(facilities[id].kind));

/** What a design shows of `original` in each cycle. The facilities of the `random` kinds get new values in each. */
function traceOf(design, original, { seed, cycles, random: kinds, watched }) {
  const random = new Random(seed);
  const simulator = new Simulator(design);
  const driven = idsOf(original, ...kinds);
  return Array.from({ length: cycles }, () => {
    for (const id of driven) simulator.put(id, random.bits(original.facilities[id].width));
    const outputs = original.outputs.map(({ value }) => simulator.get(value));
    const words = simulator.step().map(({ memory, address }) => [address, simulator.readWord(memory, BigInt(address))]);
    return `${outputs} ${watched.map((id) => simulator.get(wholeOf(original, id)))} ${words.sort()}`;
  });
}

/** From the start, every facility of the original has the same values. */
export function runsOf(original, recoded, seed, cycles = 40) {
  const watched = idsOf(original, 'register', 'terminal', 'state');
  return [original, recoded].map((design) => traceOf(design, original, { seed, cycles, random: ['input'], watched }));
}

/** From any state, the outputs and the next state are the same. */
export function stepsOf(original, shared, seed, cycles = 40) {
  const diagnostics = new DiagnosticList();
  checkLoops(equationsAsDesign(shared), diagnostics);
  diagnostics.stopOnErrors();
  const options = { seed, cycles, random: ['input', 'register'], watched: idsOf(original, 'register') };
  return [original, shared].map((equations) => traceOf(equationsAsDesign(equations), original, options));
}
