/** From the statements of a program to its circuit, with a name for each leaf. */
import { NameTable } from '@decksmith/ir';
import type { Meter } from '@decksmith/parser-kit';
import { type DiagnosticList, fail, type Span } from '@decksmith/source';
import type { Circuit, Signal } from './circuit.ts';
import { Elaboration, type Value } from './elaborate.ts';
import type { Name, Statement } from './syntax.ts';
import { Types } from './types.ts';

interface Declared {
  readonly name: Pick<Name, 'text' | 'span'>;
  readonly value: Value;
}

/** Throws if this or the parse has found an error. */
export function circuitOf(
  statements: readonly Statement[],
  end: Span,
  meter: Meter,
  diagnostics: DiagnosticList,
): Circuit {
  const types = new Types(meter);
  const elaboration = new Elaboration(types, meter);
  const found: { input?: Declared; result?: Declared } = {};
  let hasInput = false;
  const isWhole = statements.every(({ kind }) => kind !== 'lost');

  const read = (statement: Exclude<Statement, { kind: 'lost' }>): true => {
    const { kind } = statement;
    const span = kind === 'result' ? statement.value.span : statement.name.span;
    const isEarly = kind === 'let' || kind === 'result';
    if (isWhole && hasInput !== isEarly) {
      const message = isEarly ? 'no INPUT comes before this' : 'this comes after the INPUT';
      hasInput = true;
      const hint = 'a program has its types, then one INPUT name : type IN, then its expression';
      diagnostics.error('misplaced', span, message, { hint });
    }
    hasInput ||= kind === 'input';
    if (kind === 'type') types.define(statement.name, statement.definition);
    else if (kind === 'enumeration') types.enumerate(statement.name, statement.constructors);
    else if (kind === 'let') elaboration.declare(statement, true);
    else if (kind === 'result')
      found.result = { name: { text: 'out', span }, value: elaboration.value(statement.value) };
    else {
      const value = elaboration.make(types.typeOf(statement.type), span, () => ({ kind: 'input' }));
      elaboration.scope.set(statement.name.text, value);
      found.input = { name: statement.name, value };
    }
    return true;
  };
  for (const statement of statements) {
    if (statement.kind === 'lost') for (const name of statement.names) types.lost.add(name);
    else if (diagnostics.attempt(() => read(statement)) || statement.kind === 'result') continue;
    else if (statement.kind === 'let' || statement.kind === 'input')
      elaboration.scope.set(statement.name.text, undefined);
    else {
      for (const { text } of [statement.name, ...(statement.kind === 'enumeration' ? statement.constructors : [])])
        types.lost.add(text);
    }
  }
  diagnostics.stopOnErrors();
  const { input, result } = found;
  if (!input || !result) {
    fail(statements.length > 0 ? 'syntax' : 'no-system', end, 'the program ends before its result', {
      hint: 'a whole program is TYPE bit = hi | lo IN INPUT inp : bit IN DELAY (lo, inp)',
    });
  }
  return { nodes: elaboration.nodes, ...signalsOf(input, result, elaboration.declared) };
}

/** The ports get their names first, then the outermost declarations. One that hides another is `x_v2`. */
function signalsOf(input: Declared, result: Declared, declared: Elaboration['declared']): Omit<Circuit, 'nodes'> {
  const [stems, names] = [new NameTable(), new NameTable()];
  const signals = ({ name: { text, span }, value }: Declared): Signal[] => {
    const stem = stems.has(text) ? stems.numbered(`${text}_v`, 2) : stems.claim(text);
    const walk = (part: Value, name: string, label: string): Signal[] =>
      'node' in part
        ? [{ name: names.claim(name), label, node: part.node, span }]
        : part.parts.flatMap((inner, at) => walk(inner, `${name}_${at + 1}`, `${label}[${at + 1}]`));
    return walk(value, stem, stem);
  };
  const inputs = signals(input);
  const isTaken = input.name.text.toLowerCase() === 'out';
  const outputs = signals(isTaken ? { ...result, name: { ...result.name, text: 'result' } } : result);
  const others = declared.toSorted((a, b) => +b.isOutermost - +a.isOutermost).flatMap(signals);
  return { signals: [...inputs, ...others], outputs };
}
