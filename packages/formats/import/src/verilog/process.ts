/** Flip-flops from an `always` block. Each event but the clock must be tested, in a chain of `if`s around the rest. */
import { HIGH, type Literal, LOW } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import { refuseBehaviour } from './lexer.ts';
import type { Scope } from './scope.ts';
import type { Process, Statement } from './syntax.ts';

/** What some statements do to one net. */
interface Update {
  readonly enable: Literal;
  readonly data: Literal;
  readonly span: Span;
}

export function addProcess(scope: Scope, { span, events, body }: Process): void {
  const { circuit } = scope;
  const { aig } = circuit;
  const edges = events.map(({ falling, signal }) => scope.bits(signal)[0]! ^ +falling);
  const overrides: { line: Literal; updates: Map<Literal, Update> }[] = [];
  let rest = body;
  while (edges.length > 1) {
    const [test, extra] = rest;
    const at = test?.kind === 'if' && !extra ? edges.indexOf(scope.truth(test.condition)) : -1;
    if (test?.kind !== 'if' || at < 0 || overrides.length > 1)
      refuseBehaviour(span, 'an always block with several edges that are not a clock, a set and a reset');
    overrides.push({ line: edges.splice(at, 1)[0]!, updates: updatesOf(scope, test.then) });
    rest = test.otherwise;
  }

  const clocked = updatesOf(scope, rest);
  for (const [net, last] of new Map([...overrides.flatMap(({ updates }) => [...updates]), ...clocked])) {
    const data = clocked.get(net)?.data ?? LOW;
    let enable = clocked.get(net)?.enable ?? LOW;
    let [clear, preset, isFirst] = [LOW, LOW, HIGH];
    for (const { line, updates } of overrides) {
      const update = updates.get(net);
      if (update && update.enable !== HIGH) refuseBehaviour(update.span, 'a reset under a further condition');
      if (update) {
        clear = aig.or(clear, aig.all('and', [isFirst, line, update.data ^ 1]));
        preset = aig.or(preset, aig.all('and', [isFirst, line, update.data]));
      } else enable = aig.and(enable, line ^ 1);
      isFirst = aig.and(isFirst, line ^ 1);
    }
    circuit.flop({ net, data, enable, clock: edges[0], clear, preset, initial: undefined, span: last.span });
  }
}

/** A later assignment wins over an earlier one. */
function updatesOf(scope: Scope, statements: readonly Statement[]): Map<Literal, Update> {
  const { aig } = scope.circuit;
  const updates = new Map<Literal, Update>();
  const add = (net: Literal, { enable, data, span }: Update): void => {
    const earlier = updates.get(net) ?? { enable: LOW, data };
    updates.set(net, { enable: aig.or(enable, earlier.enable), data: aig.mux(enable, data, earlier.data), span });
  };
  for (const statement of statements) {
    if (statement.kind === 'assign') {
      const { target, value } = statement;
      const nets = scope.bits(target);
      const bits = scope.bits(value, nets.length);
      nets.forEach((net, at) => add(net, { enable: HIGH, data: bits[at]!, span: target.span }));
      continue;
    }
    const test = scope.truth(statement.condition);
    const [then, otherwise] = [updatesOf(scope, statement.then), updatesOf(scope, statement.otherwise)];
    for (const [net, either] of new Map([...otherwise, ...then])) {
      const idle = { ...either, enable: LOW };
      const [a, b] = [then.get(net) ?? idle, otherwise.get(net) ?? idle];
      const enable = a.enable === HIGH ? aig.or(test, b.enable) : aig.mux(test, a.enable, b.enable);
      add(net, { enable, data: aig.mux(test, a.data, b.data), span: either.span });
    }
  }
  return updates;
}
