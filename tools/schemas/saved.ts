import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';
import { documentSchema } from '../../packages/formats/saved/src/document.ts';

/** The schema of saved files, from the definitions that load them. */
export function savedSchema(): JsonSchema {
  const { schema, definitions } = documentSchema();
  return {
    title: 'A saved Decksmith circuit, version 1',
    description:
      'A design, equations, a network or a netlist. Loading also checks what a schema cannot say, such as indices, widths, drivers and loops.',
    ...toJsonSchema(schema, { definitions }),
  };
}
