import { type Ban, checkLoops, type Design } from '@decksmith/ir';
import { type Diagnostic, DiagnosticError, DiagnosticList, type Span } from '@decksmith/source';
import { about, checked, type Codec, optional } from '../codec/codec.ts';
import { record, rows } from '../codec/composite.ts';
import type { Path, Walk } from '../codec/walk.ts';
import { checkNodes, circuitOf } from './circuit.ts';
import { checkDeclarations, declarationFields, type WithExpressions } from './declarations.ts';
import { processFields } from './processes.ts';
import { checkOwners, routineOf } from './routines.ts';
import type { Scope } from './scope.ts';
import { statementOf } from './statements.ts';

export function designOf(scope: Scope): Codec<Design> {
  const { kit, bit } = scope;
  const ban = kit.define(
    'Ban',
    'A condition that the language forbids. Simulations report it, and proofs look for it.',
    () => record<Ban>({ condition: bit, diagnostic: kit.diagnostic }),
  );
  const obstacle = checked(kit.diagnostic, ({ severity }, walk) => {
    if (severity !== 'error') walk.fail('an obstacle is an error', 'severity');
  });
  const design: Codec<Design> = record<Design & WithExpressions>({
    ...declarationFields(scope),
    bodies: about('The statements of each block.', rows(rows(statementOf(scope)))),
    routines: optional(rows(routineOf(scope))),
    ...processFields(scope),
    between: about('After scheduling: 1 in a cycle that starts one of the processes.', optional(bit)),
    bans: optional(rows(ban)),
    stop: about('A simulation ends before a cycle in which this is 1.', optional(bit)),
    circuit: optional(circuitOf(scope)),
    obstacles: about('Why it can be simulated but not built.', optional(rows(obstacle))),
  });
  return kit.define('Design', 'What a deck says, free of its syntax.', () => checked(design, checkDesign));
}

function checkDesign(design: Design, walk: Walk): void {
  const { blocks, bodies, facilities, routines = [], processes, subroutines, circuit } = design;
  checkDeclarations(design, walk);
  if (bodies.length !== blocks.length)
    walk.fail(`there must be a body for each of the ${blocks.length} blocks`, 'bodies');
  if (subroutines?.length && !processes) walk.fail('there are no processes to run them', 'subroutines');
  if (+!!processes + +!!circuit + +(routines.length > 0 || bodies.some((body) => body.length > 0)) > 1)
    walk.fail('a design has only one of these: processes, a circuit, or statements and routines');
  const stray = processes ? facilities.findIndex(({ kind }) => !['input', 'register', 'memory'].includes(kind)) : -1;
  if (stray >= 0)
    walk.fail('a design with processes has only inputs, registers and memories', 'facilities', stray, 'kind');
  checkOwners(design, walk);
  checkNodes(design, walk);
  const loop = loopIn(design);
  if (loop) walk.fail(loop.message, ...(pathTo(loop.span, { bodies, routines, facilities }) ?? []));
}

export function loopIn(design: Design): Diagnostic | undefined {
  const diagnostics = new DiagnosticList();
  try {
    checkLoops(design, diagnostics);
  } catch (error) {
    // There were too many to list.
    if (!(error instanceof DiagnosticError)) throw error;
  }
  return diagnostics.all[0];
}

/** Each loaded span is an object of its own, so it tells which item it came with. */
function pathTo(span: Span, value: unknown): Path | undefined {
  if (typeof value !== 'object' || value === null || 'op' in value || 'file' in value) return undefined;
  for (const [key, part] of Object.entries(value)) {
    if (part === span) return [];
    const rest = pathTo(span, part);
    if (rest) return [Array.isArray(value) ? Number(key) : key, ...rest];
  }
  return undefined;
}
