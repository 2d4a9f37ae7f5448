import { createRequire } from 'node:module';

/** An `import` would first scan its nine megabytes for the names that it exports. */
export const ts = createRequire(import.meta.url)('typescript');
