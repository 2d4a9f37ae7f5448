/** picoELLA by the rules of Goossens's thesis, on trees, and random programs for it. A pair is an array. */

const ENUMERATIONS = { bit: ['hi', 'lo'], way: ['left', 'ahead', 'right'], only: ['it'] };

const isPair = Array.isArray;
const typeOf = (leaf) => Object.keys(ENUMERATIONS).find((name) => ENUMERATIONS[name].includes(leaf)) ?? leaf.slice(1);
const bottomOf = (value) => (isPair(value) ? value.map(bottomOf) : `?${typeOf(value)}`);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** Kleene's values as 0, 1/2 and 1. */
function match(chooser, value) {
  if (isPair(chooser)) return Math.min(match(chooser[0], value[0]), match(chooser[1], value[1]));
  if (chooser.either) return Math.max(...chooser.either.map((one) => match(one, value)));
  if (chooser in ENUMERATIONS) return 1;
  return value.startsWith('?') ? 0.5 : +(chooser === value);
}

/** One time step: the value, and the expression for the next. */
export function evaluate(node, names) {
  const parts = (scope = names) => node.parts.map((part) => evaluate(part, scope));
  const next = (results, changes = {}) => ({ ...node, parts: results.map(([, part]) => part), ...changes });
  if (node.kind === 'constant') return [node.value, node];
  if (node.kind === 'name') return [names[node.name], node];
  if (node.kind === 'let') {
    let given = node.initial;
    let result = evaluate(node.parts[0], given ? { ...names, [node.name]: given } : names);
    while (given && !same(given, result[0]))
      result = evaluate(node.parts[0], { ...names, [node.name]: (given = result[0]) });
    const body = evaluate(node.parts[1], { ...names, [node.name]: result[0] });
    return [body[0], next([result, body])];
  }
  const results = parts();
  const [first, second, third] = results.map(([value]) => value);
  if (node.kind === 'pair') return [[first, second], next(results)];
  if (node.kind === 'index') return [first[node.index - 1], next(results)];
  if (node.kind === 'delay') return [node.value, next(results, { value: first })];
  return [{ 1: second, 0: third, 0.5: bottomOf(second) }[match(node.chooser, first)], next(results)];
}

function shown(tree) {
  if (isPair(tree)) return `(${tree.map(shown).join(', ')})`;
  return tree.either ? tree.either.map(shown).join(' | ') : tree;
}

function textOf(node) {
  const [a, b, c] = node.parts?.map(textOf) ?? [];
  if (node.kind === 'constant') return shown(node.value);
  if (node.kind === 'name') return node.name;
  if (node.kind === 'let')
    return `LET ${node.initial ? `INIT ${shown(node.initial)} REC ` : ''}${node.name} = ${a} IN\n${b}`;
  if (node.kind === 'pair') return `(${a}, ${b})`;
  if (node.kind === 'index') return `${/let|if/.test(node.parts[0].kind) ? `(${a})` : a}[${node.index}]`;
  if (node.kind === 'delay') return `DELAY (${shown(node.value)}, ${a})`;
  return `IF ${a} MATCHES ${shown(node.chooser)} THEN ${b} ELSE ${c}`;
}

export const leavesOf = (tree) => [tree].flat(Infinity);

/** @param undefinedShare How many of its constants are undefined. */
export function randomProgram(random, undefinedShare) {
  const mapped = (type, leaf) => (isPair(type) ? type.map((part) => mapped(part, leaf)) : leaf(type));
  const valueOf = (type, share) =>
    mapped(type, (name) => (random.chance(share) ? `?${name}` : random.pick(ENUMERATIONS[name])));
  const anyType = (depth) =>
    depth > 0 && random.chance(0.5)
      ? [anyType(depth - 1), anyType(depth - 1)]
      : random.pick(['bit', 'bit', 'bit', 'bit', 'way', 'way', 'only']);
  const chooserOf = (type) =>
    random.chance(0.25)
      ? { either: [chooserOf(type), chooserOf(type)] }
      : isPair(type)
        ? type.map(chooserOf)
        : random.pick([...ENUMERATIONS[type], ...ENUMERATIONS[type], type]);
  const reachable = (node, type) => [
    { node, type },
    ...(isPair(type)
      ? type.flatMap((part, at) => reachable({ kind: 'index', index: at + 1, parts: [node] }, part))
      : []),
  ];

  function expression(type, scope, depth) {
    const known = Object.entries(scope).flatMap(([name, own]) => reachable({ kind: 'name', name }, own));
    const inner = (own, names = scope) => expression(own, names, depth - 1);
    const kind = depth > 0 ? random.pick(['if', 'if', 'if', 'let', 'rec', 'rec', 'delay', 'index', 'plain']) : 'plain';
    if (kind === 'if') {
      const subject = random.pick(known).type;
      const parts = [expression(subject, scope, random.below(depth) >> 1), inner(type), inner(type)];
      return { kind, chooser: chooserOf(subject), parts };
    }
    if (kind === 'let' || kind === 'rec') {
      const [name, own] = [random.pick(['a', 'b', 'c']), random.chance(0.5) ? type : anyType(2)];
      const wider = { ...scope, [name]: own };
      const initial = kind === 'rec' ? valueOf(own, 1) : undefined;
      return { kind: 'let', name, initial, parts: [inner(own, initial ? wider : scope), inner(type, wider)] };
    }
    if (kind === 'delay') return { kind, value: valueOf(type, undefinedShare), parts: [inner(type)] };
    if (kind === 'index') return { kind, index: 2, parts: [inner([anyType(0), type])] };
    const fitting = known.filter((one) => same(one.type, type));
    if (fitting.length > 0 && random.chance(0.7)) return random.pick(fitting).node;
    return isPair(type)
      ? { kind: 'pair', parts: type.map((part) => inner(part)) }
      : { kind: 'constant', value: valueOf(type, undefinedShare) };
  }

  const input = [anyType(1), anyType(1)];
  const body = expression(anyType(2), { inp: input }, 5);
  const types = Object.entries(ENUMERATIONS).map(([name, values]) => `TYPE ${name} = ${values.join(' | ')} IN\n`);
  const text = `${types.join('')}INPUT inp : ${shown(input).replaceAll(',', ' *')} IN\n${textOf(body)}\n`;
  return {
    text,
    body,
    randomInput: (share) => valueOf(input, share),
    inputOf: (leaves) => mapped(input, () => leaves.shift()),
  };
}

/** The outputs' leaves, for each of some inputs in turn. */
export function runProgram(body, inputs) {
  let now = body;
  return inputs.map((inp) => {
    let value;
    [value, now] = evaluate(now, { inp });
    return leavesOf(value);
  });
}
