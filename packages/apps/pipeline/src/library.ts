/** What the library's other entry points need to take its sources, designs and options. Nothing here is promised to users. */
export { bytesOf, choice, fileOf, mappingSettings, PAIR_ORDERS } from './arguments.ts';
export { designOf, inputOf } from './designs.ts';
export { guarded, publicDiagnostic } from './errors.ts';
