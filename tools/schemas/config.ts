import { toJsonSchema } from '@valibot/to-json-schema';
import { configSchema } from '../../packages/apps/cli/src/build/config/schema.ts';

export const CONFIG_SCHEMA = 'schemas/config-1.schema.json';

export function configSchemaText(): string {
  const schema = { title: 'A configuration of decksmith build, version 1', ...toJsonSchema(configSchema()) };
  return `${JSON.stringify(schema, undefined, 2)}\n`;
}
