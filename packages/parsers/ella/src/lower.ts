/** A circuit as a design, in either logic. Both get the same names for what the program names. */
import { type Design, type Expr, type FacilityRole, NameTable, type Ref, type Shape, TRUE } from '@decksmith/ir';
import { DesignBuilder } from '@decksmith/parser-kit';
import type { DiagnosticList, Span } from '@decksmith/source';
import type { Circuit, Leaf, NodeId, Signal } from './circuit.ts';
import type { Logic, Truth } from './logics.ts';
import type { Group } from './order.ts';

const GENERATED: FacilityRole = { kind: 'terminal', generated: true };

const shapeOf = (width: number): Shape => (width === 1 ? [] : [{ left: width - 1, right: 0 }]);

const labelled = ({ name, label, span }: Signal) => ({ localName: name, span, ...(label !== name && { label }) });

export class Lowering {
  private readonly builder = new DesignBuilder();
  private readonly names: NameTable;
  /** The first name of each node that becomes a facility. Any other name is an alias. */
  private readonly owners = new Map<NodeId, Signal>();
  private readonly values: Expr[];
  private readonly truths = new Map<NodeId, Truth>();

  constructor(
    private readonly circuit: Circuit,
    private readonly logic: Logic,
  ) {
    const { nodes, signals, outputs } = circuit;
    this.values = new Array<Expr>(nodes.length);
    this.names = new NameTable([...signals, ...outputs].map(({ name }) => name));
    for (const signal of signals) {
      const { kind } = nodes[signal.node]!;
      if (kind !== 'constant' && kind !== 'feedback' && !this.owners.has(signal.node))
        this.owners.set(signal.node, signal);
    }
  }

  design(name: string, span: Span, order: readonly Group[], diagnostics: DiagnosticList): Design {
    const { builder, circuit, logic, values } = this;
    builder.addBlock({ kind: 'system', name, span });
    for (const id of circuit.nodes.keys()) this.addSource(id);
    for (const { members, cuts } of order) {
      for (const id of cuts) {
        const node = circuit.nodes[id]!;
        if (node.kind === 'test') this.truths.set(id, logic.undecided);
        else values[id] = logic.constant(node.type, undefined);
      }
      for (let round = 0; round <= cuts.length; round++)
        for (const id of members) this.compute(id, round === cuts.length);
    }
    circuit.nodes.forEach((node, id) => {
      if (node.kind !== 'delay') return;
      const [target, source] = [[values[id] as Ref], values[node.input]!];
      builder.bodies[0]!.push({ kind: 'transfer', target, source, enable: TRUE, span: node.span });
    });
    for (const signal of circuit.signals) {
      if (this.owners.get(signal.node) !== signal)
        builder.addAlias(this.draftOf(signal.node, labelled(signal)), values[signal.node]!);
    }
    for (const signal of circuit.outputs) {
      const port = builder.addFacility({ ...this.draftOf(signal.node, labelled(signal)), kind: 'terminal' });
      builder.observed.add(this.connect(port, values[signal.node]!, signal.span).facility);
    }
    return { ...builder.finish(new Set(), diagnostics), keepsCase: true };
  }

  /** What depends on nothing within the cycle. */
  private addSource(id: NodeId): void {
    const { builder, logic, values } = this;
    const node = this.circuit.nodes[id]!;
    if (node.kind === 'constant') values[id] = logic.constant(node.type, node.code);
    if (node.kind === 'delay') {
      const initial = logic.constant(node.type, node.initial).value;
      values[id] = builder.addFacility({ ...this.ownDraft(id, 'delay'), kind: 'register', initial });
    }
    if (node.kind === 'input') {
      const { symbols, read } = logic.input(node.type);
      const port = builder.addFacility({
        ...this.ownDraft(id, 'input'),
        symbols,
        kind: 'input',
        declaredAs: 'terminal',
      });
      const value = read(port);
      values[id] =
        value === port
          ? port
          : this.connect(builder.addFacility({ ...this.freshDraft(id, 'given'), ...GENERATED }), value, node.span);
    }
  }

  /** @param isFinal The value is the node's own, and not a step on the way to a fixed point. */
  private compute(id: NodeId, isFinal: boolean): void {
    const { builder, circuit, logic, values, truths } = this;
    const node = circuit.nodes[id]!;
    if (node.kind === 'feedback') values[id] = values[node.source]!;
    if (node.kind === 'test') {
      const truth = logic.test(node.match, (leaf) => ({
        value: values[leaf]!,
        type: (circuit.nodes[leaf] as Leaf).type,
      }));
      const wire = (value: Expr): Expr => {
        const draft = { localName: this.names.numbered('match'), block: 0, shape: shapeOf(1), span: node.span };
        return this.connect(builder.addFacility({ ...draft, ...GENERATED }), value, node.span);
      };
      truths.set(id, node.isShared ? truth.map(wire) : truth);
    }
    if (node.kind === 'select') {
      const draft =
        isFinal && this.owners.has(id)
          ? { ...this.ownDraft(id, 'if'), kind: 'terminal' as const }
          : { ...this.freshDraft(id, isFinal ? 'choice' : 'round'), ...GENERATED };
      const value = logic.select(node.type, truths.get(node.test)!, values[node.then]!, values[node.otherwise]!);
      values[id] = this.connect(builder.addFacility(draft), value, node.span);
    }
  }

  private connect(target: Ref, source: Expr, span: Span): Ref {
    this.builder.bodies[0]!.push({ kind: 'connect', target: [target], source, span });
    return target;
  }

  private ownDraft(id: NodeId, stem: string) {
    const owner = this.owners.get(id);
    return owner ? this.draftOf(id, labelled(owner)) : this.freshDraft(id, stem);
  }

  private freshDraft(id: NodeId, stem: string) {
    return this.draftOf(id, { localName: this.names.numbered(stem), span: this.circuit.nodes[id]!.span });
  }

  private draftOf(id: NodeId, naming: { readonly localName: string; readonly span: Span }) {
    const { type } = this.circuit.nodes[id] as Leaf;
    const shape = shapeOf(this.logic.constant(type, undefined).width);
    return { ...naming, block: 0, shape, symbols: this.logic.symbols(type) };
  }
}
