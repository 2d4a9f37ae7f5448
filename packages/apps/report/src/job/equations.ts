import { listLeftOut } from '@decksmith/format-equations';
import { addTo, type Design, effectOf, type FacilityId, guardedActions, overlaps, type Ref } from '@decksmith/ir';
import * as jobs from '@decksmith/pipeline/internal';
import { columns, type Span } from '@decksmith/source';
import { translate } from '@decksmith/translate';
import { columnPlaces } from './columns.ts';
import type { Equation, Listing, Made } from './findings.ts';
import { absent } from './record.ts';
import { ownerOf, titleOf } from './owners.ts';

/** A relation has a row for nearly every combination of its ports. */
const MOST_PORTS = 10;

/** The BEs and RTEs by module, each with the statements that it came from. */
export function listDesign(loaded: jobs.Loaded): Listing {
  const design = jobs.plainDesignOf(loaded);
  const equations = translate(design).output;
  const texts = listLeftOut(equations, loaded.notation ?? '1978');
  const targets: Ref[] = [
    ...[...equations.terminals, ...equations.transfers].map(({ target }) => target),
    ...equations.stores.map(({ memory }): Ref => ({ op: 'ref', facility: memory, low: 0, width: 1 })),
  ];
  const drivers = driversOf(design);
  const groups = new Map<number, Equation[]>();
  targets.forEach((target, at) => {
    const { block, span } = equations.facilities[target.facility]!;
    const spans = (drivers.get(target.facility) ?? []).flatMap((one) => (overlaps(one.part, target) ? one.span : []));
    addTo(groups, ownerOf(design, block), { text: texts[at]!, spans: spans.length ? spans : [span] });
  });
  return {
    remark: 'The Boolean equations and then the register-transfer equations of each block, in the notation of DDL.',
    groups: [...groups]
      .sort(([a], [b]) => a - b)
      .map(([block, list]) => ({ title: titleOf(design, block), equations: list })),
  };
}

function driversOf(design: Design): Map<FacilityId, { part: Ref; span: Span }[]> {
  const drivers = new Map<FacilityId, { part: Ref; span: Span }[]>();
  for (const { action } of guardedActions(design))
    for (const part of effectOf(design, action).target) addTo(drivers, part.facility, { part, span: action.span });
  return drivers;
}

export function listTable(logic: jobs.Logic): Listing {
  // A chip may do more than a table can say, and then it has no contents.
  const table = logic.chip ? undefined : logic.contents().table;
  const placeOf = table && columnPlaces(table);
  const pieces = jobs.listLogic(logic).split(/\n(?=\S)/);
  const isRemark = (text: string): boolean => text.startsWith('/*');
  const remarks = pieces.filter(isRemark).map((text) => text.trim().slice(3, -3).replace(/\.?$/, '.'));
  const equations = pieces
    .filter((text) => !isRemark(text))
    .map((text, at) => ({ text: text.trimEnd(), spans: placeOf ? [placeOf(table.outputs[at])] : [] }));
  return {
    remark: ['The sums of products, in the notation of CUPL.', ...remarks].join(' '),
    groups: [{ title: logic.name, equations }],
  };
}

export function listRelation(loaded: jobs.Loaded): Made<Listing> {
  const { name, ports, span } = loaded.design.circuit!.top;
  if (ports.length > MOST_PORTS)
    return absent('A transistor circuit has no equations, and this one has too many ports to list its relation');
  const rows = jobs.listRelation(loaded, 'switch').trimEnd().split('\n');
  const equations = columns(rows.map((row) => row.split(','))).map((text) => ({ text, spans: [span] }));
  const remark =
    'A transistor circuit has no equations. These are the values that the switch model allows on its ports.';
  return { result: { remark, groups: [{ title: name, equations }] } };
}
