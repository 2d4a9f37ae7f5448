export type { Library, Literal, Netlist, Network, PlaProgram } from './index.ts';
export { Aig, areaOf, Cover, HIGH, LOW, netlistAsNetwork, programAsNetwork } from './index.ts';
