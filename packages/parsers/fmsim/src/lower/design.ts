import type { FacilityId, ParsedDeck } from '@decksmith/ir';
import { Meter } from '@decksmith/parser-kit';
import { type DiagnosticList, UsageError } from '@decksmith/source';
import { TOO_MUCH } from '../errors.ts';
import { expanded } from '../machine/actions.ts';
import type { Machine } from '../machine/machine.ts';
import { Circuit, identifier } from './circuit.ts';
import { callDepth, entryOf, MOST_DEPTH } from './control-flow.ts';
import { Datapath } from './datapath.ts';
import { Flow } from './flow.ts';
import { Sequencer } from './sequencer.ts';
import { Storage } from './storage.ts';
import { Strobes } from './strobes.ts';

export interface MachineOptions {
  /** The label of the first microinstruction to run. */
  readonly start?: string | undefined;
  readonly stackDepth?: number | undefined;
}

/** That of a stack which the microprogram does not bound. */
const USUAL_DEPTH = 16;

export function lowerMachine(
  machine: Machine,
  options: MachineOptions,
  diagnostics: DiagnosticList,
): Pick<ParsedDeck, 'design' | 'console'> & { proms: readonly FacilityId[] } {
  const { dictionary, instructions, vectorBus } = machine;
  const { text, span } = machine.program.name;
  const circuit = new Circuit(
    (['device', 'bit', 'label', 'group'] as const).flatMap((kind) => dictionary.all(kind).map(({ name }) => name)),
  );
  circuit.builder.addBlock({ kind: 'system', name: identifier(text), span });
  instructions.forEach(() => circuit.steps.push([]));
  warnOfOpenInputs(machine, diagnostics);

  const meter = new Meter(diagnostics, TOO_MUCH, span.file.text.length);
  const condition = { name: 'condition', width: 1, span };
  const flows = instructions.flatMap(
    (one) => diagnostics.attempt(() => new Flow(one, condition, vectorBus, meter)) ?? [],
  );
  diagnostics.stopOnErrors();

  const storage = new Storage(circuit, machine, flows);
  const strobes = new Strobes(circuit);
  const sequencer = new Sequencer(
    circuit,
    machine,
    entryOf(machine, options.start),
    stackDepth(machine, options, diagnostics),
  );
  const datapath = new Datapath(circuit, flows, storage, strobes, diagnostics);
  datapath.build();
  sequencer.build(flows.map(({ decision }, address) => decision && datapath.exprOf(decision, address)));
  storage.nameBits(machine);

  const whole = circuit.builder.finish(new Set([0]), diagnostics);
  const ports = new Set([...storage.ports, ...strobes.outputs]);
  const design = {
    ...whole,
    outputs: whole.outputs.filter(({ value }) => value.op === 'ref' && ports.has(value.facility)),
  };
  return { design, console: strobes.links(design), proms: storage.proms };
}

function stackDepth(machine: Machine, { stackDepth: given }: MachineOptions, diagnostics: DiagnosticList): number {
  if (given !== undefined && !(Number.isInteger(given) && given >= 1 && given <= MOST_DEPTH))
    throw new UsageError(`a sequencer's stack has from 1 to ${MOST_DEPTH} entries`);
  const call = machine.instructions.find(({ sequencing }) => sequencing.name === 'JSR');
  const depth = call ? (given ?? callDepth(machine)) : 0;
  if (depth !== undefined) return depth;
  diagnostics.warn(
    'return-stack',
    call!.sequencing.span,
    `the calls have no bound, so the stack gets ${USUAL_DEPTH} entries`,
    {
      hint: 'a subroutine calls itself, or is left by a jump; --stack-depth gives another depth',
    },
  );
  return USUAL_DEPTH;
}

function warnOfOpenInputs({ instructions }: Machine, diagnostics: DiagnosticList): void {
  for (const action of instructions.flatMap(({ actions }) => expanded(actions))) {
    const port =
      action.kind === 'port' ? action.port : action.kind === 'LD' ? action.device.ports.get('in') : undefined;
    if ((action.kind === 'port' || action.kind === 'LD') && !port?.wires.length) {
      diagnostics.warn('undriven-bits', action.span, `${action.name} takes 0, since nothing is connected there`, {
        hint: `connect it with !! ${action.device.name}`,
      });
    }
  }
}
