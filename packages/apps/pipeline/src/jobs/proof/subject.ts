/** Anything that we read, as proofs need it: as a network to prove, and as a design to replay in the simulator. */
import { bitBlast } from '@decksmith/bitblast';
import { attachMemories, describeNetwork } from '@decksmith/format-import';
import { type Design, Directory, facilityOf, type FacilityId, type Setting } from '@decksmith/ir';
import { type Flop, type Memory, type Network, type Port, signalsOf } from '@decksmith/logic';
import { heldBits, inputsOf, looseName, type Party, partyOf, tableParty } from '@decksmith/proof';
import { once, UsageError } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { clockedSourceOf, plainDesignOf } from '../hardware.ts';
import { type Loaded, type LoadOptions, resolved, withOptions } from '../load.ts';
import { termsOf } from '../logic-forms.ts';
import type { Input } from '../read.ts';
import type { Logic } from '../read-logic.ts';
import type { Imported } from '../read-netlist.ts';
import { asGates } from '../switch/designs.ts';
import { behindDefiniteInputs, requireSameCodes } from '../unknowns.ts';

export interface Described {
  /** Its inputs and its first outputs are those of the network, in their order. */
  readonly design: Design;
  readonly facilityOf: (storage: Flop | Memory) => FacilityId;
}

export interface Subject extends Party {
  described(): Described;
}

export const inputIds = ({ facilities }: Design): FacilityId[] =>
  facilities.flatMap(({ kind }, id) => (kind === 'input' ? id : []));

/**
 * Each option goes to the inputs that have its name, which one of them must.
 * In a netlist, it does not replace a starting value that the file gives, since that is part of what is compared.
 */
export function subjectsOf<Files extends readonly [Input] | readonly [Input, Input]>(
  files: Files,
  options: LoadOptions,
): { [At in keyof Files]: Subject } {
  const inputs = files.map((file) => ('design' in file ? asGates(file) : file));
  const { observe = [], set = [], images = [] } = options;
  const unused = new Set([...observe, ...[...set, ...images].map(([name]) => name)]);
  const known = (
    design: () => Design,
  ): Required<Pick<LoadOptions, 'set' | 'images'>> & { has(name: string): boolean } => {
    let directory: Directory | undefined;
    const has = (name: string): boolean => {
      const isKnown = !('problem' in (directory ??= new Directory(design())).find(name.replace(/\s*[([].*/, '')));
      if (isKnown) unused.delete(name);
      return isKnown;
    };
    return { has, set: set.filter(([name]) => has(name)), images: images.filter(([name]) => has(name)) };
  };

  // Two decks with processes are compared by the cycles of those, however many clock cycles each would take.
  const isExact = inputs.every((input) => 'design' in input && input.design.processes);
  const keepsUnknowns = inputs.length > 1 && inputs.every((input) => 'design' in input && input.twoValued);
  const [first, second] = inputs.flatMap((input) => ('design' in input ? input.design : []));
  if (first && second) requireSameCodes(first, second);
  const subjects = inputs.map((given, at): Subject => {
    const input = 'design' in given ? withDefiniteInputs(given, keepsUnknowns) : given;
    if ('design' in input) {
      const own = known(() => input.design);
      const loaded = withOptions(input, { ...own, observe: options.observe?.filter((name) => own.has(name)) });
      return deckSubject({ ...loaded, unroll: input.unroll, scheduling: isExact ? { isExact } : input.scheduling }, [
        ...input.inputs,
        ...loaded.inputs,
      ]);
    }
    const plain = fileSubject(input, inputs[1 - at] ?? input);
    const shows = (name: string, port: Port): boolean =>
      [port.name, port.name.replace(/\[\d+\]$/, '')].some((own) => looseName(own) === looseName(name));
    for (const name of observe) if (plain.outputs.some((port) => shows(name, port))) unused.delete(name);
    const outputs = plain.outputs.filter((port) => options.observe?.some((name) => shows(name, port)) ?? true);
    return {
      ...withSettings(
        plain,
        known(() => plain.described().design),
      ),
      outputs,
    };
  });
  const [name] = unused;
  if (name !== undefined)
    throw new UsageError(`neither file has ${observe.includes(name) ? 'an output' : 'anything'} named ${name}`);
  if (subjects.every(({ outputs }) => outputs.length === 0))
    throw new UsageError('there are no outputs to compare', 'name some with --observe');
  return subjects as { [At in keyof Files]: Subject };
}

/** Two decks that have unknown values are compared with them, so neither need be fit to build. */
function withDefiniteInputs(loaded: Loaded, keepsUnknowns: boolean): Loaded {
  const { twoValued, ...rest } = loaded;
  return twoValued && keepsUnknowns ? { ...rest, design: behindDefiniteInputs(loaded.design, twoValued) } : loaded;
}

function deckSubject(loaded: Loaded, given: Loaded['inputs']): Subject {
  const design = clockedSourceOf(loaded);
  // The design may be another than the one in which the inputs were found.
  const directory = once(() => new Directory(design));
  const inputs = given.map(({ name, value }): Setting => {
    const target = resolved(directory().select(name));
    if (value >> BigInt(target.width)) throw new UsageError(`${name} must have a defined value in a proof`);
    return { target, value };
  });
  const network = bitBlast(translate(plainDesignOf(loaded)).output, { reset: 'none' }).output;
  return {
    ...partyOf(network, design.blocks[0]!.span),
    held: heldIn(network, design, inputs),
    described: () => ({ design, facilityOf: ({ facility }) => facility }),
  };
}

function fileSubject(input: Logic | Imported, other: Input): Subject {
  if ('network' in input) {
    const { span, hasRanges, text } = input;
    const { network, pins } = attachMemories(input.network, hasRanges ? '' : text, (name) => wordsIn(other, name));
    return describe({ ...partyOf(network, span), hasRanges, optional: pins });
  }
  const { cover, inverted } = termsOf(input, false);
  const party = tableParty(input.contents().table, cover, inverted);
  if (!input.chip) return describe(party);
  // A part has its pins whether or not the program uses them.
  const { aig, shell } = party.network;
  const uses = aig.countUses(signalsOf(shell).sinks);
  const idle = [
    ...shell.inputs.filter(({ bits }) => !uses[bits[0]! >> 1]),
    ...shell.outputs.filter(({ bits }) => bits[0]! < 2),
  ];
  return describe({ ...party, optional: new Set(idle) });
}

function wordsIn(input: Input, memory: string): number | undefined {
  const named = 'design' in input ? input.design.facilities : 'network' in input ? input.network.shell.memories : [];
  const found = named.find(({ name }) => looseName(name) === looseName(memory));
  return found && 'words' in found ? found.words : undefined;
}

function describe(party: Party): Subject {
  return {
    ...party,
    mayHaveControls: true,
    described: once(() => describeNetwork(party.network, party.span)),
  };
}

function withSettings(subject: Subject, settings: Pick<LoadOptions, 'set' | 'images'>): Subject {
  if (!settings.set?.length && !settings.images?.length) return subject;
  const described = subject.described();
  const deck = { design: described.design, diagnostics: [] };
  const { design, inputs, settled } = withOptions(deck, settings);
  const bits = heldBits(settled);
  const { shell } = subject.network;
  const flops = shell.flops.map((flop) => {
    const bit = bits.get(described.facilityOf(flop))?.[flop.offset];
    return flop.uninitialized && bit !== undefined ? { ...flop, initial: bit === 1, uninitialized: false } : flop;
  });
  const memories = shell.memories.map((memory) =>
    memory.contents.size > 0
      ? memory
      : { ...memory, contents: facilityOf(design, described.facilityOf(memory), 'memory').contents },
  );
  const network = { ...subject.network, shell: { ...shell, flops, memories } };
  return describe({ ...subject, network, held: heldIn(network, design, inputs) });
}

function heldIn(network: Network, design: Design, settings: readonly Setting[]): Party['held'] {
  const [held, ids] = [heldBits(settings), inputIds(design)];
  return new Map(
    inputsOf(network).flatMap(({ bits }, port) =>
      bits.flatMap((bit, offset) => {
        const value = held.get(ids[port]!)?.[offset];
        return value === undefined ? [] : [[bit, value] as const];
      }),
    ),
  );
}
