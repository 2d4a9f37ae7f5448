/** Instantiates modules, and joins the carriers that connections make one. */
import { type BlockId, ones, rangeLength } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { fail, plural, type Span } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { Connection, Endpoint, Initialization, Reference } from '../syntax.ts';
import type { Circuit } from './circuit.ts';
import { constantIn } from './expressions.ts';
import { type Carrier, countOf, type Module, nounOf, type Part } from './model.ts';
import { indexOf, subscriptOf } from './places.ts';
import { Scope } from './scope.ts';

export interface Initial {
  readonly value: bigint;
  readonly span: Span;
}

/** An element of a carrier of an instance. Those that are connected form a tree, whose root stands for them all. */
export interface Pin {
  parent?: Pin;
  isConnected?: boolean;
  initial?: Initial;
}

export interface Instance {
  readonly module: Module;
  readonly name: string;
  /** As a dump shows it: `CPU.ALU(2).` */
  readonly path: string;
  readonly block: BlockId;
  readonly parts: ReadonlyMap<Part, readonly Instance[]>;
  /** By element. They are made on demand, since a memory has very many. */
  readonly pins: ReadonlyMap<Carrier, Map<number, Pin>>;
}

const COST_OF_INSTANCE = 16;

export function pinOf({ pins }: Instance, carrier: Carrier, index: number): Pin {
  const own = pins.get(carrier)!;
  return own.get(index) ?? own.set(index, {}).get(index)!;
}

export function rootOf(pin: Pin): Pin {
  let root = pin;
  while (root.parent) {
    root.parent = root.parent.parent ?? root.parent;
    root = root.parent;
  }
  return root;
}

/** `R` or `R_3`, which no name of the deck can be. */
export const elementName = ({ name, rows }: Carrier | Part, index: number): string =>
  rows ? `${name.text}_${rows.left + index}` : name.text;

export const elementLabel = ({ name, rows }: Carrier | Part, index: number): string =>
  rows ? `${name.text}(${rows.left + index})` : name.text;

/** Every instance, each before those within it. */
export function instantiate(top: Module, { text, span }: Token, circuit: Circuit): Instance[] {
  const { builder, reading } = circuit;
  const { meter, diagnostics } = reading;
  const all: Instance[] = [];
  const make = (module: Module, name: string, path: string, block: BlockId): Instance => {
    const parts = new Map<Part, Instance[]>();
    const pins = new Map(module.carriers.map((carrier) => [carrier, new Map<number, Pin>()]));
    const instance = { module, name, path, block, parts, pins };
    all.push(instance);
    reading.used.add(module);
    for (const part of module.parts) {
      const place = { parent: block, definition: part.module.name.text, span: part.name.span };
      meter.spend(countOf(part) * (COST_OF_INSTANCE + part.module.carriers.length), place.span);
      const copy = (_: unknown, index: number): Instance => {
        const inner = builder.addBlock({ ...place, kind: 'module', name: elementName(part, index) });
        return make(part.module, elementName(part, index), `${path}${elementLabel(part, index)}.`, inner);
      };
      parts.set(
        part,
        meter.nested(place.span, () => Array.from({ length: countOf(part) }, copy)),
      );
    }
    const wiring = new Wiring(instance, circuit);
    wiring.connectAll(module.connections, module.scope);
    for (const one of module.initializations) diagnostics.attempt(() => wiring.initialize(one));
    return instance;
  };
  const block = builder.addBlock({ kind: 'system', name: text, span });
  if (!diagnostics.attempt(() => make(top, top.name.text, '', block))) diagnostics.stopOnErrors();
  return all;
}

class Wiring {
  constructor(
    private readonly instance: Instance,
    private readonly circuit: Circuit,
  ) {}

  connectAll(connections: readonly Connection[], scope: Scope): void {
    for (const connection of connections) scope.diagnostics.attempt(() => this.connect(connection, scope));
  }

  /** Inner modules have had their turn, so the outermost value stays. */
  initialize({ target, value: token, span }: Initialization): void {
    const { scope } = this.instance.module;
    const { carrier, pin } = this.endOf({ instance: undefined, carrier: target, span: target.span }, scope);
    if (carrier.type !== 'var') {
      fail('bad-target', target.span, `${quote(target)} is ${nounOf(carrier)}, which has no initial value`, {
        hint: 'only a register keeps a value; drive the bus in a step',
      });
    }
    const [given, width] = [scope.integer(token), rangeLength(carrier.bits)];
    if (given > ones(width)) {
      scope.diagnostics.warn(
        'width-mismatch',
        token.span,
        `${quote(token)} is cut to the ${plural(width, 'bit')} of ${quote(target)}`,
        {
          hint: 'declare more bits, or give a smaller value',
        },
      );
    }
    this.give(rootOf(pin), { value: given & ones(width), span });
  }

  private give(root: Pin, initial: Initial): void {
    if (root.initial && root.initial.value !== initial.value) {
      this.circuit.reading.diagnostics.warn(
        'conflicting-drivers',
        initial.span,
        `${quote(initial)} takes the place of another initial value`,
        {
          related: [{ span: root.initial.span, message: 'the other value' }],
          hint: 'registers that are connected are one; initialize it once',
        },
      );
    }
    root.initial = initial;
  }

  private connect(connection: Connection, scope: Scope): void {
    const { meter } = this.circuit.reading;
    meter.spend(2, connection.span);
    if (connection.kind === 'link') return this.link(connection, scope);
    const { variable: name, body, span } = connection;
    const last = constantIn(connection.to, scope, meter);
    for (let value = constantIn(connection.from, scope, meter); value <= last; value++) {
      const inner = new Scope(scope.diagnostics, scope);
      inner.declare(name, () => ({ kind: 'constant', name, value }));
      meter.nested(span, () => body.forEach((one) => this.connect(one, inner)));
    }
  }

  private link({ left, right, span }: Extract<Connection, { kind: 'link' }>, scope: Scope): void {
    const [a, b] = [this.endOf(left, scope), this.endOf(right, scope)];
    if (a.carrier.type !== b.carrier.type) {
      fail('bad-target', span, `${quote(left)} is ${nounOf(a.carrier)}, but ${quote(right)} is ${nounOf(b.carrier)}`, {
        hint: 'only carriers of one type can be connected',
      });
    }
    const [width, other] = [rangeLength(a.carrier.bits), rangeLength(b.carrier.bits)];
    if (width !== other) {
      fail('width-mismatch', span, `${quote(left)} has ${plural(width, 'bit')}, but ${quote(right)} has ${other}`, {
        hint: 'connected carriers are one, so declare them with the same number of bits',
      });
    }
    a.pin.isConnected = b.pin.isConnected = true;
    const [root, joined] = [rootOf(a.pin), rootOf(b.pin)];
    if (root === joined) return;
    joined.parent = root;
    if (joined.initial) this.give(root, joined.initial);
  }

  private endOf({ instance: outer, carrier: reference }: Endpoint, scope: Scope): { carrier: Carrier; pin: Pin } {
    const instance = outer ? this.partOf(outer, scope) : this.instance;
    const { module } = instance;
    const carrier = (outer ? module.scope : scope).get(reference.name);
    if (carrier.kind !== 'carrier' || reference.bits) {
      const what = carrier.kind === 'carrier' ? 'part of a carrier' : nounOf(carrier);
      fail('bad-reference', reference.span, `${quote(reference)} is ${what}`, {
        hint: 'connections and initial values take whole registers and buses, by their own names',
      });
    }
    if (outer && !module.ports.has(carrier.name.text)) {
      fail('bad-reference', reference.span, `${module.name.text} does not offer ${carrier.name.text} for connection`, {
        related: [{ span: module.name.span, message: 'its heading' }],
        hint: 'list it in the parentheses after the name of the module',
      });
    }
    return { carrier, pin: pinOf(instance, carrier, this.indexIn(carrier, reference, scope)) };
  }

  private partOf(reference: Reference, scope: Scope): Instance {
    const part = scope.get(reference.name);
    if (part.kind === 'part' && !reference.bits)
      return this.instance.parts.get(part)![this.indexIn(part, reference, scope)]!;
    fail('bad-reference', reference.span, `${quote(reference)} is no module`, {
      hint: 'before the period, name an element that is declared with mod',
    });
  }

  private indexIn(array: Carrier | Part, reference: Reference, scope: Scope): number {
    const subscript = subscriptOf(array, reference);
    return subscript ? indexOf(array, constantIn(subscript, scope, this.circuit.reading.meter), subscript) : 0;
  }
}
