/** A netlist as a conjunction of its parts, with its nets hidden. */
import { type Box, type Netlist, type Port } from '@decksmith/logic';
import { writeLogicScript } from '../prelude.ts';
import { always, now } from '../signals.ts';
import { divided } from '../syntax/divide.ts';
import {
  type Definition,
  definition,
  F,
  freeVariables,
  instance,
  type Term,
  truth,
  type Variable,
} from '../syntax/term.ts';
import { cellPredicate, flipFlopPredicate, memoryPredicate } from './cells.ts';
import { Wiring } from './wiring.ts';

interface NetlistOptions {
  /** What other formats call a module and each of its nets. */
  readonly namesOf: (module: Netlist) => { readonly name: string; readonly names: readonly string[] };
  /** It follows the name of each module, which a deck's predicate may have too. */
  readonly suffix: string;
}

/** A predicate over the reset, the inputs and the outputs. Time counts the edges of the clock, which is no port. */
export function writeNetlistHol(top: Netlist, options: NetlistOptions): string {
  return writeLogicScript(new Predicates(options).module(top));
}

/** What a part brings to its module. */
interface Placed {
  readonly clauses: readonly Term[];
  /** The pins of black boxes, of which nothing is known. They become ports, as they are in the deck. */
  readonly inputs: readonly Variable[];
  readonly outputs: readonly Variable[];
}

class Predicates {
  private readonly modules = new Map<Netlist, Definition>();
  private readonly cells = new Map<string, Definition>();

  constructor(private readonly options: NetlistOptions) {}

  module(netlist: Netlist): Definition {
    if (!this.modules.has(netlist)) this.modules.set(netlist, divided(this.define(netlist)));
    return this.modules.get(netlist)!;
  }

  private define(netlist: Netlist): Definition {
    const { name, names } = this.options.namesOf(netlist);
    const { shell, clock } = netlist;
    const wiring = new Wiring(names);
    const reset = shell.reset ? [wiring.net(shell.reset.signal)] : [];
    const ownInputs = [...reset, ...shell.inputs.map((port) => wiring.port(port))];
    const ownOutputs = shell.outputs.map((port) => wiring.port(port));

    const boxes = netlist.boxes.map((box) => this.box(box, reset, wiring));
    const memories = shell.memories.map((memory) => {
      const { predicate, nets } = memoryPredicate(`${name}${this.options.suffix}_${memory.name}`, memory);
      const pins = [...predicate.inputs, ...predicate.outputs];
      const lines = pins.map((pin) => wiring.pin(`${memory.name}_${pin.wish}`, pin.type, nets.get(pin)!));
      return instance(predicate, lines);
    });
    const parts = [...this.gates(netlist, wiring), ...this.flipFlops(netlist, wiring), ...memories];
    const clauses = [...wiring.ties, ...parts, ...boxes.flatMap((box) => box.clauses)];
    // Gates see the clock as it is just before its edge.
    if (clock !== undefined && freeVariables(clauses).has(wiring.net(clock)))
      clauses.push(always(wiring.net(clock), F));

    const inputs = [...ownInputs, ...boxes.flatMap((box) => box.inputs)];
    const outputs = [...ownOutputs, ...boxes.flatMap((box) => box.outputs)];
    const ports = new Set([...inputs, ...outputs]);
    const hidden = [...freeVariables(clauses)].filter((line) => !ports.has(line));
    return definition(name + this.options.suffix, { inputs, outputs, hidden, clauses });
  }

  private gates({ instances }: Netlist, wiring: Wiring): Term[] {
    return instances.map(({ cell, inputs, output }) => {
      const lines = [...inputs, output].map((net) => wiring.net(net));
      if (cell.isJoint) return always(lines[1]!, now(lines[0]!));
      return instance(
        this.once([cell.name, cell.formula], () => cellPredicate(cell)),
        lines,
      );
    });
  }

  private flipFlops({ flipFlops, shell, clock }: Netlist, wiring: Wiring): Term[] {
    return flipFlops.map(({ cell, clock: edge, inputs, inverted }, index) => {
      const { output, initial } = shell.flops[index]!;
      const isGated = edge !== clock;
      const lines = [...(isGated ? [edge] : []), ...inputs, output].map((net) => wiring.net(net));
      const { wish, type } = lines.at(-1)!;
      if (cell.inverted !== undefined)
        lines.push(wiring.pin(`${wish}_bar`, type, inverted === undefined ? [] : [inverted]));
      const predicate = this.once([cell.name, cell.next, isGated], () => flipFlopPredicate(cell, isGated));
      return instance(predicate, lines, [truth(initial)]);
    });
  }

  private box(box: Box, reset: readonly Variable[], wiring: Wiring): Placed {
    if (!box.module) {
      const lifted = (pin: Port): Variable => wiring.port({ ...pin, name: `${box.name}_${pin.name}` });
      return { clauses: [], inputs: box.outputs.map(lifted), outputs: box.inputs.map(lifted) };
    }
    const [predicate, { shell }] = [this.module(box.module), box.module];
    const side = (pins: readonly Variable[], ports: readonly Port[], given: readonly Port[]) => {
      const nets = new Map(given.map(({ name, bits }) => [name, bits]));
      const lines = pins.map(({ wish, type }, at) =>
        wiring.pin(`${box.name}_${wish}`, type, (at < ports.length && nets.get(wish)) || []),
      );
      return { lines, lifted: lines.slice(ports.length) };
    };
    const controls = shell.reset ? reset : [];
    const inputs = side(predicate.inputs.slice(controls.length), shell.inputs, box.inputs);
    const outputs = side(predicate.outputs, shell.outputs, box.outputs);
    const clauses = [instance(predicate, [...controls, ...inputs.lines, ...outputs.lines])];
    return { clauses, inputs: inputs.lifted, outputs: outputs.lifted };
  }

  /** Each module has its own objects for cells, so they are known by their contents. */
  private once(contents: readonly unknown[], make: () => Definition): Definition {
    const key = JSON.stringify(contents);
    if (!this.cells.has(key)) this.cells.set(key, make());
    return this.cells.get(key)!;
  }
}
