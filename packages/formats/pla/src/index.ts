export { writeBerkeley } from './berkeley.ts';
export { writeProgramTable } from './program-table.ts';
export { writeWiring } from './wiring.ts';
