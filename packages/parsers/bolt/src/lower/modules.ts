/** Lowers each module once, and once more for each STR with which it is invoked. */
import { type NodeId, nodesDrivenBy, type SwitchModule, type SwitchNode } from '@decksmith/ir';
import { failNesting } from '@decksmith/parser-kit';
import { type DiagnosticList, didYouMean, fail, limits, listOf, plural, textOf } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { Invocation, ModuleText, Scope } from '../syntax.ts';
import { ACTIVE, deviceOf, type Drive, driveOf, failCount, lettersOf, PRIMITIVES, SUPPLIES } from './primitives.ts';

type Part = SwitchModule['parts'][number];

const TOO_DEEP = { nests: 'modules are', nestingHint: 'invoke them side by side', grows: '' };

export class Modules {
  private readonly lowered = new Map<ModuleText, Map<string, SwitchModule>>();
  /** The nodes and parts that a module expands to, and the modules on its longest way down. */
  private readonly extents = new Map<SwitchModule, { size: number; depth: number }>();
  private readonly open = new Set<ModuleText>();
  readonly invoked = new Set<ModuleText>();

  constructor(private readonly diagnostics: DiagnosticList) {}

  sizeOf(module: SwitchModule): number {
    return this.extents.get(module)!.size;
  }

  /** @param drive For the parts on its outputs that have no STR of their own. */
  lower(text: ModuleText, drive: Drive = ACTIVE): SwitchModule {
    const suffix = lettersOf(drive) === lettersOf(ACTIVE) ? '' : `_${lettersOf(drive)}`;
    const variants = this.lowered.get(text) ?? new Map<string, SwitchModule>();
    this.lowered.set(text, variants);
    if (variants.has(suffix)) return variants.get(suffix)!;
    this.open.add(text);
    const module = this.build(text, text.heading.type.text + suffix, drive);
    this.open.delete(text);
    const extent = { size: module.nodes.length + module.parts.length, depth: 1 };
    for (const part of module.parts.filter((one) => one.kind === 'placement')) {
      const { size, depth } = this.extents.get(part.module)!;
      extent.size += size;
      extent.depth = Math.max(extent.depth, depth + 1);
    }
    this.extents.set(module, extent);
    variants.set(suffix, module);
    return module;
  }

  private build(text: ModuleText, name: string, drive: Drive): SwitchModule {
    const { diagnostics } = this;
    const { heading, body } = text;
    const nodes: SwitchNode[] = [];
    const ids = new Map<string, NodeId>();
    const parts: Part[] = [];
    const supplies = new Set<NodeId>();
    const add = ({ text: name, span }: Token): NodeId => {
      ids.set(name, nodes.length);
      return nodes.push({ name, spelling: textOf(span), span }) - 1;
    };
    const nodeOf = (token: Token): NodeId => {
      if (ids.has(token.text)) return ids.get(token.text)!;
      const [node, level] = [add(token), SUPPLIES.get(token.text)];
      if (level === undefined) return node;
      supplies.add(node);
      parts.push({ kind: 'supply', node, level, span: token.span });
      return node;
    };

    const ports = [...heading.outputs, ...heading.inputs].map((port, at) => {
      if (ids.has(port.text))
        diagnostics.error('duplicate-name', port.span, `${port.text} is a port already`, { hint: 'list it once' });
      add(port);
      return at < heading.outputs.length ? 'output' : 'input';
    });
    for (const { name: setting } of heading.settings) {
      diagnostics.warn('unused-parameter', setting.span, `${setting.text} is ignored`, {
        hint: 'only STR has a meaning, and only where a module is invoked',
      });
    }

    let isWhole = true;
    for (const call of body) {
      const wires = [...call.outputs, ...call.inputs].map(nodeOf);
      const outputs = wires.slice(0, call.outputs.length);
      const part = diagnostics.attempt(() => {
        const fixed = call.outputs[outputs.findIndex((node) => ports[node] === 'input' || supplies.has(node))];
        if (fixed)
          failTarget(fixed, supplies.has(ids.get(fixed.text)!) ? 'a supply' : `an input of ${heading.type.text}`);
        const inherited = outputs.some((node) => ports[node] === 'output') ? drive : ACTIVE;
        return this.partOf(call, wires, driveOf(call, diagnostics) ?? inherited, text);
      });
      if (part) parts.push(part);
      else isWhole = false;
    }
    const module = { name, nodes, ports, parts, isRelational: false, span: heading.type.span };
    if (isWhole) warnOfLooseNodes(module, diagnostics);
    return module;
  }

  private partOf(call: Invocation, nodes: NodeId[], drive: Drive, scope: Scope): Part {
    const { type, span } = call;
    const scopes = [scope];
    for (let { outer } = scope; outer; { outer } = outer) scopes.push(outer);
    const text = scopes.find(({ modules }) => modules.has(type.text))?.modules.get(type.text);
    if (!text) {
      const primitive = PRIMITIVES.get(type.text);
      if (primitive) return deviceOf(primitive, call, nodes, drive);
      const known = [...PRIMITIVES.keys(), ...scopes.flatMap(({ modules }) => [...modules.keys()])];
      fail('unknown-module', type.span, `there is no module ${type.text}`, {
        hint: didYouMean(type.text, known) ?? `define it, or use ${listOf([...PRIMITIVES.keys()], 'or')}`,
      });
    }
    this.invoked.add(text);
    if (this.open.has(text))
      fail('recursion', type.span, `${type.text} contains itself`, { hint: 'a module must expand to primitives' });
    const { outputs, inputs } = text.heading;
    if (call.outputs.length !== outputs.length || call.inputs.length !== inputs.length) {
      const wanted = `${plural(outputs.length, 'output')} and ${plural(inputs.length, 'input')}`;
      failCount(call, wanted, 'outputs stand before the name, and inputs after it');
    }
    const module = this.open.size < limits.nesting ? this.lower(text, drive) : undefined;
    if (!module || this.extents.get(module)!.depth >= limits.nesting) failNesting(TOO_DEEP, span);
    return { kind: 'placement', module, nodes, span };
  }
}

function failTarget({ text, span }: Token, what: string): never {
  fail('bad-target', span, `${text} is ${what}, and cannot be an output here`, {
    hint: 'outputs stand before the name; the source and the drain of a transistor can change places',
  });
}

/** A misspelt name makes a new node, which this brings to light. */
function warnOfLooseNodes({ nodes, ports, parts }: SwitchModule, diagnostics: DiagnosticList): void {
  const uses = nodes.map(() => 0);
  const driven = new Set<NodeId>();
  for (const part of parts) {
    const reached = part.kind === 'placement' ? part.nodes : nodesDrivenBy(part);
    for (const node of reached) uses[node]!++;
    if (part.kind === 'placement')
      reached.forEach((node, at) => part.module.ports[at] === 'output' && driven.add(node));
    else driven.add(reached[0]!);
  }
  nodes.forEach(({ name, span }, node) => {
    // A drain that leads on to another part or to a port may be driven backwards.
    const isOnChannel = uses[node]! + +(node < ports.length) > 1;
    if (driven.has(node) || ports[node] === 'input' || isOnChannel) return;
    diagnostics.warn('undriven-bits', span, `nothing drives ${name}`, {
      hint: 'such a node stays X; check its spelling, or list it among the inputs of its module',
    });
  });
}
