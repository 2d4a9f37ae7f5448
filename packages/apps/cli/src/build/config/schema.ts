/** The shape of a configuration. schemas/config-1.schema.json is generated from it. */
import * as v from 'valibot';
import type { Config } from './types.ts';

export function configSchema() {
  const about = <Schema extends v.GenericSchema>(schema: Schema, text: string) => v.pipe(schema, v.description(text));
  const listOf = <Item extends v.GenericSchema>(item: Item) => v.pipe(v.array(item), v.minLength(1, 'is empty'));
  const text = v.pipe(v.string(), v.minLength(1, 'is empty'));
  const texts = v.union([text, listOf(text)]);
  const name = v.pipe(v.string(), v.regex(/^\w[\w.-]*$/, 'must be a name of letters, digits, _, . and -'));
  const options = v.record(
    v.string(),
    v.union([v.boolean(), v.number(), v.string(), v.array(v.union([v.number(), v.string()]))]),
  );
  const step = v.strictObject({
    command: about(text, 'A command, such as synth.'),
    input: v.optional(about(texts, "The command's files. The default is {deck}; {previous} is the last output.")),
    output: v.optional(about(texts, "The command's --output, or its --out-dir if it has only that.")),
    stdout: v.optional(about(text, 'A file for what the command prints.')),
    options: v.optional(about(options, "The command's options by their long names, without the first dashes.")),
  });
  const group = v.strictObject({
    files: about(texts, "Paths and globs. One that starts with ! leaves files out of this group's globs."),
    name: v.optional(about(name, 'Stands for {name}, so that one deck can be built in several ways.')),
    pipelines: v.optional(about(listOf(name), 'The pipelines for these decks. The default is all of them.')),
    options: v.optional(about(options, 'For each step that reads the deck and has such an option.')),
  });
  return v.strictObject({
    $schema: v.optional(v.string()),
    version: about(v.literal(1), 'The version of this format.'),
    decks: about(listOf(v.union([text, group])), "Paths and globs, from this file's folder, or groups of them."),
    pipelines: about(v.record(name, v.union([step, listOf(step)])), 'By name: a step, or several in order.'),
    plugins: v.optional(about(v.array(text), 'Plug-ins, as files or installed packages, which every step loads.')),
  }) satisfies v.GenericSchema<unknown, Config>;
}
