import { writeFileSync } from 'node:fs';
import { commandReport } from './command.ts';

writeFileSync('api/command.api.md', commandReport());
