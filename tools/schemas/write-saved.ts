// node tools/build/run-typescript.js tools/schemas/write-saved.ts, and then pnpm format, update the schema of saved files.
import { writeFileSync } from 'node:fs';
import { savedSchema } from './saved.ts';

writeFileSync('schemas/saved-1.schema.json', `${JSON.stringify(savedSchema(), null, 2)}\n`);
