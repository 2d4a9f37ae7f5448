// node tools/build/run-typescript.js tools/schemas/write-config.ts: brings the configuration's schema up to date.
import { writeFileSync } from 'node:fs';
import { CONFIG_SCHEMA, configSchemaText } from './config.ts';

writeFileSync(CONFIG_SCHEMA, configSchemaText());
