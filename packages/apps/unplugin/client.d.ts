// Loose types for imports of decks. A deck's own declarations, where they have been written, come first.

declare module 'decksmith:simulator' {
  import type { Port, Simulator, SimulatorOptions } from 'decksmith';

  export const name: string;
  export const inputs: readonly Port[];
  export const outputs: readonly Port[];
  export function createSimulator(options?: SimulatorOptions): Simulator;
  export default createSimulator;
}

declare module 'decksmith:netlist' {
  import type { NetlistSummary } from 'decksmith';

  export const summary: NetlistSummary;
  export const text: string;
  const netlist: { readonly summary: NetlistSummary; readonly text: string };
  export default netlist;
}

declare module '*.ddl' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.ddlp' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.cdl' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.ahpl' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.isp' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.isps' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.lidex' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.fmsim' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.ella' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.qudos' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.bolt' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.cmos' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.pla' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.kiss' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.kiss2' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.jed' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.jedec' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.blif' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.bench' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.aig' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.aag' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}
declare module '*.dsir' {
  export * from 'decksmith:simulator';
  export { default } from 'decksmith:simulator';
}

declare module '*?netlist' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=verilog' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=blif' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=edif' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=yosys-json' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=aiger-ascii' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=bench' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=dot' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=names' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=hol' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=cadat' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
declare module '*?netlist=genlib' {
  export * from 'decksmith:netlist';
  export { default } from 'decksmith:netlist';
}
