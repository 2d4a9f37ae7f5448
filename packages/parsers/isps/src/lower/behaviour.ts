/** Actions. A cycle ends wherever control goes back: with each round of a loop, and with RESTART. */
import { type Act, type Expr, reduce } from '@decksmith/ir';
import { quote } from '@decksmith/parser-kit';
import { didYouMean, fail, type Span } from '@decksmith/source';
import type { Token } from '../lexer.ts';
import type { Action, Node } from '../syntax.ts';
import { call, resumeLabel } from './calls.ts';
import type { Code } from './code.ts';
import { ban } from './context.ts';
import { lowerDecode } from './decode.ts';
import { lookUp, PREDECLARED } from './entities.ts';
import { lowerTransfer, lowerValue } from './expressions.ts';
import { folded } from './fold.ts';
import { callPredeclared } from './predeclared.ts';
import { warnOfRaces } from './races.ts';
import { representationIn } from './representations.ts';

export const lowerCondition = (code: Code, node: Node): Expr => folded(reduce('or', lowerValue(code, node)));

/** An error is confined to its action. */
export function lowerAction(code: Code, action: Action): void {
  const { context } = code;
  context.diagnostics.attempt(() => context.nested(action.span, () => code.action(() => lowerKind(code, action))));
}

function lowerKind(code: Code, action: Action): void {
  const { span } = action;
  const actsOf = (inner: Action): Act[] => code.collect(() => lowerAction(code, inner));
  switch (action.kind) {
    case 'expression':
      return lowerEffect(code, action.value);
    case 'block':
      return withDefault(code, action.qualifiers, () => {
        for (const step of action.steps) {
          const branches = step.map(actsOf);
          if (branches.length > 1) warnOfRaces(code.context, branches);
          for (const branch of branches) code.emitAll(branch);
        }
      });
    case 'labelled':
      return lowerLabelled(code, action.name, span, () => lowerAction(code, action.action));
    case 'if': {
      const condition = code.context.diagnostics.attempt(() => lowerCondition(code, action.condition));
      const then = actsOf(action.action);
      if (condition) code.emit({ kind: 'if', condition, then, otherwise: [], span });
      return;
    }
    case 'decode': {
      const subject = lowerValue(code, action.subject);
      return withDefault(code, action.qualifiers, () => lowerDecode(code, action, subject, actsOf));
    }
    case 'repeat': {
      const label = code.context.label();
      return code.emit({
        kind: 'labelled',
        label,
        body: [...actsOf(action.action), { kind: 'restart', label, span }],
        span,
      });
    }
    case 'jump':
      return lowerJump(code, action);
  }
}

function withDefault(code: Code, qualifiers: Token | undefined, lower: () => void): void {
  const outer = code.representation;
  code.representation = representationIn(qualifiers) ?? outer;
  try {
    lower();
  } finally {
    code.representation = outer;
  }
}

export function lowerLabelled(code: Code, name: string, span: Span, lower: () => void): void {
  code.open.push(name);
  const body = code.collect(lower);
  code.open.pop();
  code.emit({ kind: 'labelled', label: code.context.label(name), name, body, span });
}

function lowerEffect(code: Code, node: Node): void {
  if (node.kind === 'transfer') return void lowerTransfer(code, node, 0);
  if (node.kind === 'reference' && !node.words && !node.bits) {
    if (PREDECLARED.has(node.name.text)) return callPredeclared(code, node);
    const entity = lookUp(node.name, code.entity);
    if (node.actuals) return call(code, entity, node);
  }
  fail('misplaced', node.span, `${quote(node)} does nothing with its value`, {
    hint: 'an action is a transfer, as in A = B, or a call, as in F(); declarations need a section, such as ** Registers **',
  });
}

function lowerJump(code: Code, action: Extract<Action, { kind: 'jump' }>): void {
  const { context, open } = code;
  const { verb, span } = action;
  const name = action.label.text;
  if (!context.labelNames.has(name)) {
    fail('undeclared', action.label.span, `no procedure or labelled action is named ${name}`, {
      hint: didYouMean(name, context.labelNames) ?? `label an action as in ${name} := BEGIN ... END`,
    });
  }
  if (verb === 'RESUME' && open.includes(name)) {
    // No call lies between, so only a labelled action within it can still be at work.
    const inner = open[open.lastIndexOf(name) + 1];
    if (inner !== undefined) code.emit({ kind: 'leave', label: context.label(inner), span });
    return;
  }
  const label = verb === 'RESUME' ? resumeLabel(context, name) : context.label(name);
  if (code.isOpen(label)) {
    if (code.process) context.jumps.set(action, undefined);
    return code.emit({ kind: verb === 'RESTART' ? 'restart' : 'leave', label, span });
  }
  const message = `${verb} ${name} is reached while ${name} is not active`;
  const hint = `it must stand within ${name}, or in a procedure that ${name} calls in the same process`;
  const diagnostic = { severity: 'error', code: 'inactive-label', span, message, hint } as const;
  if (code.process && !context.jumps.has(action)) context.jumps.set(action, diagnostic);
  code.emit(ban(diagnostic));
}
