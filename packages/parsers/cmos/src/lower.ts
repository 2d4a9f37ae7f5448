import { addTo, NameTable, STRENGTHS, type SwitchDevice, type SwitchModule } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import type { Token } from './lexer.ts';
import type { Head, Item } from './syntax.ts';

/** Each wire is the token that hides it, or that first names it. */
interface Wired {
  readonly head: Head;
  readonly wires: readonly Token[];
}

export function lowerTerm(name: string, items: readonly Item[], span: Span): SwitchModule {
  const { external, hidden, wired } = resolveWires(items);
  const driven = new Set(wired.flatMap(({ wires }) => wires.slice(wires.length > 1 ? 1 : 0)));
  const ports = [
    ...external.filter((wire) => !driven.has(wire)).sort(byName),
    ...external.filter((wire) => driven.has(wire)),
  ];
  const all = [...ports, ...hidden];
  const ids = new Map(all.map((wire, id) => [wire, id]));
  const names = new NameTable();
  const parts = wired.map(({ head: { kind, span }, wires }): SwitchDevice => {
    const [first, source, drain] = wires.map((wire) => ids.get(wire)!) as [number, number, number];
    if (kind === 'Pwr' || kind === 'Gnd') return { kind: 'supply', node: first, level: kind === 'Pwr' ? 1 : 0, span };
    const on = kind === 'Ntran' ? 1 : 0;
    return { kind: 'transistor', on, gate: first, source, drain, strength: STRENGTHS.active, span };
  });
  const nodes = all.map(({ text, span }) => ({ name: names.claim(text), span }));
  return { name, nodes, ports: ports.map(() => 'open'), parts, isRelational: true, span };
}

function resolveWires(items: readonly Item[]): { external: Token[]; hidden: Token[]; wired: Wired[] } {
  const scopes = new Map<string, Token[]>();
  const external = new Map<string, Token>();
  const hidden: Token[] = [];
  const wired: Wired[] = [];
  const resolve = (wire: Token): Token => {
    const known = scopes.get(wire.text)?.at(-1) ?? external.get(wire.text);
    if (!known) external.set(wire.text, wire);
    return known ?? wire;
  };
  for (const item of items) {
    if (item.kind === 'unhide') scopes.get(item.wire.text)!.pop();
    else if (item.kind === 'Hide') {
      hidden.push(item.wires[0]!);
      addTo(scopes, item.wires[0]!.text, item.wires[0]!);
    } else if (item.kind !== 'Join') wired.push({ head: item, wires: item.wires.map(resolve) });
  }
  return { external: [...external.values()], hidden, wired };
}

/** a2 comes before a10. */
function byName(first: Token, second: Token): number {
  const [a, b] = [first, second].map(({ text }) => text.replace(/\d+/g, (digits) => digits.padStart(12, '0')));
  return a! < b! ? -1 : +(a! > b!);
}
