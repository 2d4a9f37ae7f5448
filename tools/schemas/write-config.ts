// node tools/build/run-typescript.js tools/schemas/write-config.ts, and then pnpm format, update the configuration's schema.
import { writeFileSync } from 'node:fs';
import { CONFIG_SCHEMA, configSchemaText } from './config.ts';

writeFileSync(CONFIG_SCHEMA, configSchemaText());
