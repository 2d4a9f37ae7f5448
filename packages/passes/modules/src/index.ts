export { flattenModules } from './flatten.ts';
export type { Hierarchy } from './hierarchy.ts';
export { linkModules } from './link.ts';
export { splitModules } from './split.ts';
