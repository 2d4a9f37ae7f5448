import {
  connect,
  type Expr,
  type FacilityRole,
  NameTable,
  type Ref,
  type Shape,
  type Statement,
  TRUE,
} from '@decksmith/ir';
import { DesignBuilder } from '@decksmith/parser-kit';
import type { Span } from '@decksmith/source';

interface Spelt {
  readonly name: string;
  readonly span: Span;
}

/** A FORTH name may have any characters, and may start with a digit. */
export const identifier = (name: string): string => name.replace(/\W/g, '_').replace(/^(?![A-Za-z])/, 'n');

const shapeOf = (width: number): Shape => (width === 1 ? [] : [{ left: width - 1, right: 0 }]);

/** The design that is being built: its names, and the control signals by which microinstructions work the data path. */
export class Circuit {
  readonly builder = new DesignBuilder();
  /** The statements of each microinstruction. */
  readonly steps: Statement[][] = [];
  private readonly names: NameTable;
  private readonly controls = new Map<string, { readonly signal: Ref; last: number }>();

  /** @param declared The deck's names, which no generated one may take. */
  constructor(declared: readonly string[]) {
    this.names = new NameTable(declared.map((name) => identifier(name).toUpperCase()));
  }

  /** How a name of the deck goes into the design. Traces and options keep its spelling. */
  spelling({ name, span }: Spelt, width: number, block = 0) {
    const localName = /^[A-Z][\w.]*$/.test(name) ? name : identifier(name);
    return { localName, block, span, shape: shapeOf(width), ...(name !== identifier(name) && { label: name }) };
  }

  declare(item: Spelt, width: number, role: FacilityRole, block = 0): Ref {
    return this.builder.addFacility({ ...this.spelling(item, width, block), ...role });
  }

  generate({ name, span }: Spelt, width: number, role: FacilityRole, block = 0): Ref {
    const localName = this.names.claimInAnyCase(identifier(name));
    return this.builder.addFacility({ localName, block, span, shape: shapeOf(width), ...role });
  }

  terminal(name: string, width: number, span: Span): Ref {
    return this.generate({ name, span }, width, { kind: 'terminal', generated: true });
  }

  register(name: string, width: number, span: Span, initial = 0): Ref {
    return this.generate({ name, span }, width, { kind: 'register', generated: true, initial: BigInt(initial) });
  }

  always(statement: Statement): void {
    this.builder.bodies[0]!.push(statement);
  }

  /** Has a microinstruction do something. All that do the same, as `key` tells, share one signal and one copy of it. */
  control(address: number, key: string, { name, span }: Spelt, body: () => Statement[]): Ref {
    let control = this.controls.get(key);
    if (!control) {
      this.controls.set(key, (control = { signal: this.terminal(name, 1, span), last: -1 }));
      this.always(when(control.signal, body(), span));
    }
    if (control.last !== address) this.steps[address]!.push(connect(control.signal, TRUE, span));
    control.last = address;
    return control.signal;
  }
}

export function when(condition: Expr, then: Statement[], span: Span, otherwise: Statement[] = []): Statement {
  return { kind: 'if', condition, then, otherwise, span };
}
