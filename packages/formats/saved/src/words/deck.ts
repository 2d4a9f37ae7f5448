import { type ConsoleLink, type Design, Directory, type ParsedDeck } from '@decksmith/ir';
import { about, checked, oneOf, optional } from '../codec/codec.ts';
import { type Fields, record, rows } from '../codec/composite.ts';
import type { Walk } from '../codec/walk.ts';
import type { Kit } from '../kit.ts';
import { designOf } from './design.ts';
import { microprogramOf } from './microprogram.ts';
import { scheduleOf } from './schedules.ts';
import { Scope } from './scope.ts';

export function deckFields(kit: Kit): Fields<ParsedDeck> {
  const scope = new Scope(kit);
  let design: Design;
  let directory: Directory | undefined;
  const signal = checked(kit.phrase, (name, walk) => {
    const found = (directory ??= new Directory(design)).select(name);
    if ('problem' in found) walk.fail(found.problem);
  });
  const warning = checked(kit.diagnostic, ({ severity }, walk) => {
    if (severity !== 'warning') walk.fail('a deck that was read has only warnings', 'severity');
  });
  return {
    design: checked(designOf(scope), (loaded) => (design = loaded)),
    twoValued: about(
      'Where "design" has unknown values: what is built in its place.',
      optional(checked(designOf(new Scope(kit)), (twin, walk) => checkTwin(twin, design, walk))),
    ),
    schedules: optional(rows(scheduleOf(scope))),
    microprogram: optional(microprogramOf(scope)),
    console: about(
      'A character passes in each cycle in which "strobe" is 1. That and "data" are names in the design.',
      optional(rows(record<ConsoleLink>({ direction: oneOf('in', 'out'), strobe: signal, data: signal }))),
    ),
    notation: about('The notation of DDL in which equations are listed.', optional(oneOf('1978', '1983', 'fujitsu'))),
    commands: about('A DDLSIM command deck within one of the files.', kit.spanIfAny),
    diagnostics: about('The warnings of the parser.', rows(warning)),
  };
}

function checkTwin(twin: Design, design: Design, walk: Walk): void {
  if (twin.processes ?? twin.circuit ?? design.processes)
    walk.fail('a twin has no circuit, and neither design has processes');
  const inputs = new Map(
    design.facilities.flatMap(({ kind, name, width }) => (kind === 'input' ? [[name, width]] : [])),
  );
  twin.facilities.forEach(({ kind, name, width }, id) => {
    if (kind !== 'input') return;
    if (width > (inputs.get(name) ?? 0))
      walk.fail(`the design has no input ${name} with as many bits`, 'facilities', id);
    inputs.delete(name);
  });
  for (const name of inputs.keys()) walk.fail(`the twin lacks the input ${name}`, 'facilities');
  if (twin.outputs.length !== design.outputs.length)
    walk.fail('the twin must have the outputs of the design', 'outputs');
  twin.outputs.forEach(({ name, width }, at) => {
    const own = design.outputs[at]!;
    if (name !== own.name || width > own.width)
      walk.fail(`expected ${own.name}, with no more bits than in the design`, 'outputs', at);
  });
}
