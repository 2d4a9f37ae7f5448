/** A plug-in is plain JavaScript, so its shape is checked before anything in it is called. */
import type { AnyPass, Plugin } from '@decksmith/plugin';
import { once, UsageError } from '@decksmith/source';
import * as v from 'valibot';
import { FORMS } from '../passes/circuit.ts';

const schemas = once(() => {
  const name = v.pipe(v.string(), v.regex(/^\w[\w.-]{0,63}$/, 'a name has letters, digits, periods and hyphens'));
  const extensions = v.array(v.pipe(v.string(), v.regex(/^(\.[a-z\d_-]+)+$/, 'an extension is written as in .hdl')));
  const form = v.picklist(FORMS);
  const count = v.pipe(v.number(), v.integer(), v.minValue(0));
  const pin = v.pipe(count, v.minValue(1));
  const some = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.minLength(1));
  const pass = v.pipe(
    v.object({ name, description: v.optional(v.string()), from: form, to: v.optional(form), run: v.function() }),
    v.check(({ from, to = from }) => FORMS.indexOf(to) >= FORMS.indexOf(from), 'a pass cannot lead to an earlier form'),
  );
  const language = v.object({
    name,
    extensions,
    recognizes: v.optional(v.function()),
    takes: v.optional(v.array(v.picklist(['stackDepth', 'start']))),
    read: v.function(),
  });
  const mode = v.object({
    name,
    mnemonic: v.optional(name),
    inputs: v.array(pin),
    cells: some(v.object({ pin, terms: count, registerTerms: count, readable: v.boolean() })),
    feedback: v.boolean(),
    clock: v.optional(pin),
    enable: v.optional(pin),
  });
  const device = v.pipe(
    v.object({
      name,
      aliases: v.array(name),
      pins: v.pipe(pin, v.maxValue(1024)),
      sharedTerms: v.optional(pin),
      polarity: v.optional(v.picklist(['before', 'after'])),
      modes: some(mode),
      fuses: v.object({ sizes: some(pin), rows: some(count), encode: v.function(), decode: v.function() }),
    }),
    v.check(
      ({ pins, modes }) =>
        modes.every(({ inputs, cells, clock, enable }) => {
          const used = [
            ...inputs,
            ...cells.map((cell) => cell.pin),
            ...[clock, enable].filter((one) => one !== undefined),
          ];
          return new Set(used).size === used.length && used.every((one) => one <= pins);
        }),
      'in each mode, a pin has one use and lies within the package',
    ),
    v.check(
      ({ polarity, modes }) =>
        modes.every(({ cells, clock }) => cells.every((cell) => !cell.registerTerms) || (!!polarity && !!clock)),
      'a mode with registers needs a clock, and its device a polarity',
    ),
  );
  const plugin = v.strictObject(
    {
      name: v.string(),
      languages: v.optional(v.array(language)),
      passes: v.optional(v.array(pass)),
      writers: v.optional(v.array(v.object({ name, extensions, form, write: v.function() }))),
      devices: v.optional(v.array(device)),
    },
    'a plug-in is an object with a name, and any of languages, passes, writers and devices',
  );
  return { pass, plugin };
});

function requireShape(schema: v.GenericSchema, value: unknown, what: string): void {
  const issue = v.safeParse(schema, value, { abortEarly: true }).issues?.[0];
  if (!issue) return;
  const path = v.getDotPath(issue);
  throw new UsageError(`${what} is malformed${path ? ` at ${path}` : ''}`, issue.message);
}

/** @param what Names it in a message. */
export function requirePlugin(value: unknown, what: string): Plugin {
  requireShape(schemas().plugin, value, what);
  return value as Plugin;
}

export function requirePass(value: unknown): AnyPass {
  requireShape(schemas().pass, value, 'a pass');
  return value as AnyPass;
}
