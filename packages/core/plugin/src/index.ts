export type * from './forms.ts';
export type * from './language.ts';
export type * from './pass.ts';
export type * from './plugin.ts';
export type * from './writer.ts';
