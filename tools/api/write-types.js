// Writes api/ anew, apart from the report of the command, which follows.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { inRoot } from '../build/workspace.js';
import { typeReports } from './types.js';

const reports = Object.entries(typeReports());
rmSync(inRoot('api'), { recursive: true, force: true });
mkdirSync(inRoot('api'));
for (const [name, text] of reports) writeFileSync(inRoot('api', name), text);
