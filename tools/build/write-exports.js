// Brings the root package.json into line with the table of entry points.
import { writeFileSync } from 'node:fs';
import { packagingFields } from './entries.js';
import { inRoot, product, toJson } from './workspace.js';

writeFileSync(inRoot('package.json'), toJson({ ...product, ...packagingFields() }));
