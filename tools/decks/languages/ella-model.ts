/** picoELLA by the rules of Goossens's thesis, on trees. */

export const ENUMERATIONS: Readonly<Record<string, readonly string[]>> = {
  bit: ['hi', 'lo'],
  way: ['left', 'ahead', 'right'],
  only: ['it'],
};

/** A type or a value. */
export type Tree = string | Tree[];
export type Chooser = string | Chooser[] | { readonly either: Chooser[] };

export type Node = { readonly parts: readonly Node[] } & (
  | { readonly kind: 'constant' | 'delay'; readonly value: Tree }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'let'; readonly name: string; readonly initial: Tree | undefined }
  | { readonly kind: 'pair' }
  | { readonly kind: 'index'; readonly index: number }
  | { readonly kind: 'if'; readonly chooser: Chooser }
);

export const same = (a: Tree, b: Tree): boolean => JSON.stringify(a) === JSON.stringify(b);
export const leavesOf = (tree: Tree): string[] => (typeof tree === 'string' ? [tree] : tree.flatMap(leavesOf));
export const mapped = (tree: Tree, leaf: (name: string) => string): Tree =>
  typeof tree === 'string' ? leaf(tree) : tree.map((part) => mapped(part, leaf));

const typeOf = (leaf: string): string =>
  Object.keys(ENUMERATIONS).find((name) => ENUMERATIONS[name]!.includes(leaf)) ?? leaf.slice(1);

/** Kleene's values as 0, 1/2 and 1. */
function match(chooser: Chooser, value: Tree): number {
  if (Array.isArray(chooser)) return Math.min(...chooser.map((part, at) => match(part, value[at]!)));
  if (typeof chooser !== 'string') return Math.max(...chooser.either.map((one) => match(one, value)));
  if (chooser in ENUMERATIONS) return 1;
  return (value as string).startsWith('?') ? 0.5 : +(chooser === value);
}

/** One time step: the value, and the expression for the next. */
function evaluate(node: Node, names: Readonly<Record<string, Tree>>): [Tree, Node] {
  if (node.kind === 'constant') return [node.value, node];
  if (node.kind === 'name') return [names[node.name]!, node];
  if (node.kind === 'let') {
    const under = (at: number, value?: Tree) =>
      evaluate(node.parts[at]!, value ? { ...names, [node.name]: value } : names);
    let given = node.initial;
    let result = under(0, given);
    while (given && !same(given, result[0])) result = under(0, (given = result[0]));
    const body = under(1, result[0]);
    return [body[0], { ...node, parts: [result[1], body[1]] }];
  }
  const results = node.parts.map((part) => evaluate(part, names));
  const [first, second, third] = results.map(([value]) => value) as [Tree, Tree, Tree];
  const next = { ...node, parts: results.map(([, part]) => part) };
  if (node.kind === 'index') return [first[node.index - 1]!, next];
  if (node.kind === 'delay') return [node.value, { ...node, parts: next.parts, value: first }];
  if (node.kind !== 'if') return [[first, second], next];
  const matched = match(node.chooser, first);
  return [matched === 0.5 ? mapped(second, (leaf) => `?${typeOf(leaf)}`) : matched ? second : third, next];
}

/** The outputs, for each of some inputs in turn. */
export function runProgram(body: Node, inputs: readonly Tree[]): Tree[] {
  let now = body;
  return inputs.map((inp) => {
    const [value, next] = evaluate(now, { inp });
    now = next;
    return value;
  });
}
