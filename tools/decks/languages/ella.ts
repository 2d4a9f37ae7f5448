/** Random picoELLA programs. */
import { type Dice, MODEL_CYCLES, type RandomDeck } from './dice.ts';
import { type Chooser, ENUMERATIONS, leavesOf, mapped, type Node, runProgram, same, type Tree } from './ella-model.ts';

export interface Program {
  readonly text: string;
  readonly body: Node;
  /** @param share How many of its leaves are undefined. */
  readonly randomInput: (share: number) => Tree;
  readonly inputOf: (leaves: string[]) => Tree;
}

/** One that can be built. Its model is given undefined inputs too. */
export function randomElla(dice: Dice): RandomDeck {
  const { text, body, randomInput } = randomProgram(dice, 0);
  const inputs = Array.from({ length: MODEL_CYCLES }, () => randomInput(0.05));
  const outputs = runProgram(body, inputs);
  const leaves = (name: string, tree: Tree): [string, string][] =>
    typeof tree === 'string' ? [[name, tree]] : tree.flatMap((part, at) => leaves(`${name}_${at + 1}`, part));
  const model = {
    stimulus: inputs.map((input) => Object.fromEntries(leaves('inp', input))),
    watched: leaves('out', outputs[0]!).map(([name]) => name),
    rows: outputs.map((output) => leavesOf(output).join()),
  };
  return { text, model };
}

interface Known {
  readonly node: Node;
  readonly type: Tree;
}

/** A name that `needsDelay` is being defined, and would close a loop outside a DELAY. */
type Scope = Readonly<Record<string, { readonly type: Tree; readonly needsDelay?: boolean }>>;

const KINDS = ['if', 'if', 'if', 'if', 'if', 'if', 'if', 'let', 'rec', 'rec', 'delay', 'index', 'plain'] as const;

const named = (name: string): Node => ({ kind: 'name', name, parts: [] });
const indexed = (node: Node, index: number): Node => ({ kind: 'index', index, parts: [node] });
const reachable = (node: Node, type: Tree): Known[] => [
  { node, type },
  ...(Array.isArray(type) ? type.flatMap((part, at) => reachable(indexed(node, at + 1), part)) : []),
];

/** @param undefinedShare How many of its constants are undefined. With none, its outputs are always defined. */
export function randomProgram(dice: Dice, undefinedShare: number): Program {
  const valueOf = (type: Tree, share: number): Tree =>
    mapped(type, (name) => (dice.chance(share) ? `?${name}` : dice.pick(ENUMERATIONS[name]!)));
  const constant = (type: Tree, share: number): Node => ({ kind: 'constant', value: valueOf(type, share), parts: [] });
  const anyType = (depth: number): Tree =>
    depth > 0 && dice.chance(0.5)
      ? [anyType(depth - 1), anyType(depth - 1)]
      : dice.pick(['bit', 'bit', 'bit', 'bit', 'way', 'way', 'only']);
  const chooserOf = (type: Tree): Chooser =>
    dice.chance(0.2)
      ? { either: [chooserOf(type), chooserOf(type)] }
      : Array.isArray(type)
        ? type.map(chooserOf)
        : dice.pick(dice.chance(0.1) ? [type] : ENUMERATIONS[type]!);

  function expression(type: Tree, scope: Scope, depth: number): Node {
    const known = Object.entries(scope).flatMap(([name, own]) =>
      own.needsDelay ? [] : reachable(named(name), own.type),
    );
    const inner = (own: Tree, names = scope): Node => expression(own, names, depth - 1);
    const kind = depth > 0 ? dice.pick(KINDS) : 'plain';
    if (kind === 'if') {
      const subject = dice.pick(known.filter((one) => one.type !== 'only' && leavesOf(one.type).length < 3));
      const tested = dice.chance(0.7) ? subject.node : expression(subject.type, scope, depth >> 1);
      return { kind, chooser: chooserOf(subject.type), parts: [tested, inner(type), inner(type)] };
    }
    if (kind === 'let' || kind === 'rec') {
      const [name, own] = [dice.pick(['a', 'b', 'c']), dice.chance(0.5) ? type : anyType(2)];
      const wider = { ...scope, [name]: { type: own } };
      const definition = kind === 'rec' ? recursive(name, own, scope, depth) : inner(own);
      const initial = kind === 'rec' ? valueOf(own, 1) : undefined;
      return { kind: 'let', name, initial, parts: [definition, inner(type, wider)] };
    }
    if (kind === 'delay') return delay(type, scope, depth);
    // What is thrown away may always be undefined.
    if (kind === 'index') {
      const parts = [constant(anyType(0), 0.5), inner(type)];
      return indexed(dice.chance(0.3) ? { kind: 'pair', parts } : inner([anyType(0), type]), 2);
    }
    const fitting = known.filter((one) => same(one.type, type));
    // The last are the nearest definitions, which would seldom be used otherwise.
    if (fitting.length > 0 && dice.chance(0.8)) return dice.pick(fitting.slice(dice.chance(0.5) ? -1 : 0)).node;
    return Array.isArray(type)
      ? { kind: 'pair', parts: type.map((part) => inner(part)) }
      : constant(type, undefinedShare);
  }

  function delay(type: Tree, scope: Scope, depth: number): Node {
    const all = Object.fromEntries(Object.entries(scope).map(([name, own]) => [name, { type: own.type }]));
    return { kind: 'delay', value: valueOf(type, undefinedShare), parts: [expression(type, all, depth - 1)] };
  }

  function recursive(name: string, type: Tree, scope: Scope, depth: number): Node {
    const within = { ...scope, [name]: { type, needsDelay: undefinedShare === 0 } };
    if (dice.chance(0.4)) return delay(type, within, depth);
    if (!Array.isArray(type) || dice.chance(0.5)) return expression(type, within, depth - 1);
    // A loop with no delay that resolves, since the second part reads only the first.
    const second = expression(type[1]!, { ...within, first: { type: type[0]! } }, depth - 1);
    const parts = [indexed(named(name), 1), second];
    return {
      kind: 'pair',
      parts: [expression(type[0]!, within, depth - 1), { kind: 'let', name: 'first', initial: undefined, parts }],
    };
  }

  const input = [
    ['bit', anyType(0)],
    ['way', anyType(1)],
  ];
  const [scope, depth] = [{ inp: { type: input } }, dice.size > 2 ? 5 : dice.size + 2];
  const body: Node = { kind: 'pair', parts: ['bit', anyType(2)].map((type) => expression(type, scope, depth)) };
  const types = Object.entries(ENUMERATIONS).map(([name, values]) => `TYPE ${name} = ${values.join(' | ')} IN\n`);
  return {
    text: `${types.join('')}INPUT inp : ${shown(input).replaceAll(',', ' *')} IN\n${textOf(body)}\n`,
    body,
    randomInput: (share) => valueOf(input, share),
    inputOf: (leaves) => mapped(input, () => leaves.shift()!),
  };
}

function shown(tree: Chooser): string {
  if (Array.isArray(tree)) return `(${tree.map(shown).join(', ')})`;
  return typeof tree === 'string' ? tree : tree.either.map(shown).join(' | ');
}

function textOf(node: Node): string {
  const [a = '', b = '', c = ''] = node.parts.map(textOf);
  switch (node.kind) {
    case 'constant':
      return shown(node.value);
    case 'name':
      return node.name;
    case 'let':
      return `LET ${node.initial ? `INIT ${shown(node.initial)} REC ` : ''}${node.name} = ${a} IN\n${b}`;
    case 'pair':
      return `(${a}, ${b})`;
    case 'index':
      return `${/let|if/.test(node.parts[0]!.kind) ? `(${a})` : a}[${node.index}]`;
    case 'delay':
      return `DELAY (${shown(node.value)}, ${a})`;
    case 'if':
      return `IF ${a} MATCHES ${shown(node.chooser)} THEN ${b} ELSE ${c}`;
  }
}
