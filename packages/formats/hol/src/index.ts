/** Hardware as definitions for HOL88. docs/hol.md describes them. `syntax/` knows nothing of any circuit's form. */
export { writeDesignHol } from './design/design.ts';
export { writeNetlistHol } from './netlist/netlist.ts';
export { writeCircuitHol } from './switch/circuit.ts';
