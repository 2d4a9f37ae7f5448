/** A whole saved file as a JSON value: its heading, one form, and the source files. */
import type { Form, Stage } from '@decksmith/plugin';
import { listOf } from '@decksmith/source';
import * as v from 'valibot';
import { netlistFields } from './bits/netlist.ts';
import { networkOf } from './bits/network.ts';
import { about, type Codec, oneOf, optional, text } from './codec/codec.ts';
import { type Fields, record } from './codec/composite.ts';
import { requireStructure } from './codec/structure.ts';
import { Fault, isObject, shown, Walk } from './codec/walk.ts';
import { Kit } from './kit.ts';
import { deckFields } from './words/deck.ts';
import { equationsOf } from './words/equations.ts';

export const FORMAT = 'decksmith';
const VERSION = 1;

const FORMS: { readonly [Of in Form]: (kit: Kit) => Fields<Omit<Extract<Stage, { form: Of }>, 'form'>> } = {
  design: deckFields,
  equations: (kit) => ({ equations: equationsOf(kit) }),
  network: (kit) => ({ network: networkOf(kit) }),
  netlist: netlistFields,
};

/** A key that is not in memory. */
const onlySaved = (
  { schema }: { readonly schema: v.GenericSchema },
  save: Codec<undefined>['save'],
): Codec<undefined> => ({
  schema,
  save,
  load: () => undefined,
});

function documentOf(form: Form, kit: Kit): Codec<Stage> {
  const fields = {
    $schema: onlySaved(about('For editors. It is ignored.', optional(text())), () => undefined),
    format: onlySaved(oneOf(FORMAT), () => FORMAT),
    version: onlySaved(oneOf(VERSION), () => VERSION),
    form: oneOf(form),
    ...FORMS[form](kit),
    files: onlySaved(
      kit.define('Files', 'The source files that spans point into.', () => kit.sources.list),
      (_, walk) => kit.sources.save(walk),
    ),
  };
  return record(fields as unknown as Fields<Stage>);
}

function formOf(value: unknown, walk: Walk): Form {
  if (!isObject(value)) return walk.mustBe('an object', value);
  const forms = Object.keys(FORMS) as Form[];
  const { form } = value;
  if (form === undefined) return walk.fail('the key "form" is missing');
  return (
    forms.find((one) => one === form) ?? walk.fail(`expected ${listOf(forms, 'or')}, but found ${shown(form)}`, 'form')
  );
}

export function toDocument(stage: Stage, walk: Walk): unknown {
  return documentOf(formOf(stage, walk), new Kit()).save(stage, walk);
}

export function fromDocument(json: unknown): Stage {
  if (!isObject(json) || json.format !== FORMAT)
    throw new Fault(['format'], `this is no saved file, which is an object with "format": "${FORMAT}"`);
  const { version } = json;
  if (Number.isInteger(version) && (version as number) > VERSION)
    throw new Fault(
      ['version'],
      `the file has version ${shown(version)}, and this release reads only version ${VERSION}`,
      'use a later release of Decksmith',
    );
  const [kit, walk] = [new Kit(), new Walk()];
  const document = documentOf(formOf(json, walk), kit);
  requireStructure(document.schema, json);
  walk.within(['files'], () => kit.sources.load(json.files, walk));
  return document.load(json, walk);
}

/** What the published schema is generated from. */
export function documentSchema(): { schema: v.GenericSchema; definitions: Record<string, v.GenericSchema> } {
  const kit = new Kit();
  const forms = (Object.keys(FORMS) as Form[]).map((form) => documentOf(form, kit).schema);
  return { schema: v.variant('form', forms as v.VariantOptions<'form'>), definitions: kit.definitions };
}
