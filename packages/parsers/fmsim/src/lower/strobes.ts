import { connect, type ConsoleLink, type Design, type Expr, type FacilityId, type Ref, TRUE } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import type { Group, Net } from '../machine/model.ts';
import type { Circuit } from './circuit.ts';

interface Pins {
  readonly strobe: Ref;
  readonly outputs: readonly Ref[];
  readonly inputs: ReadonlyMap<Net, Ref>;
}

/** The ports of the code groups that the microprogram uses. */
export class Strobes {
  private readonly pins = new Map<Group, Pins>();

  constructor(private readonly circuit: Circuit) {}

  get outputs(): FacilityId[] {
    return [...this.pins.values()].flatMap(({ strobe, outputs }) =>
      [strobe, ...outputs].map(({ facility }) => facility),
    );
  }

  inputOf(group: Group, register: Net): Ref {
    return this.pinsOf(group).inputs.get(register)!;
  }

  /** @param values Those of the devices that it reads. */
  raise(group: Group, values: readonly Expr[], address: number, span: Span): void {
    const { strobe, outputs } = this.pinsOf(group);
    this.circuit.steps[address]!.push(
      connect(strobe, TRUE, span),
      ...outputs.map((output, at) => connect(output, values[at]!, span)),
    );
  }

  /** A group that emits and reads one device is a printer, and one that takes a key and writes one register a keyboard. */
  links({ facilities }: Design): ConsoleLink[] {
    return [...this.pins].flatMap(([{ outside }, { strobe, outputs, inputs }]) => {
      const link = (direction: ConsoleLink['direction'], [data, ...more]: readonly Ref[]): ConsoleLink[] =>
        data && !more.length
          ? [{ direction, strobe: facilities[strobe.facility]!.name, data: facilities[data.facility]!.name }]
          : [];
      return [
        ...link('out', outside?.prints ? outputs : []),
        ...link('in', outside?.takesKey ? [...inputs.values()] : []),
      ];
    });
  }

  private pinsOf(group: Group): Pins {
    const known = this.pins.get(group);
    if (known) return known;
    const { circuit } = this;
    const { reads = [], writes = [] } = group.outside ?? {};
    const named = ({ name }: Net, suffix = '') => ({ name: `${group.name}_${name}${suffix}`, span: group.span });
    const pins: Pins = {
      strobe: circuit.declare(group, 1, { kind: 'terminal' }),
      outputs: reads.map((net) => circuit.generate(named(net, '_out'), net.width, { kind: 'terminal' })),
      inputs: new Map(
        writes.map((net) => [
          net,
          circuit.generate(named(net, '_in'), net.width, { kind: 'input', declaredAs: 'terminal' }),
        ]),
      ),
    };
    this.pins.set(group, pins);
    return pins;
  }
}
