import { hasAsyncReset, type Network } from '@decksmith/logic';
import { alwaysText, formulaText, modelOf } from '../verilog/models.ts';
import { ModuleText } from '../verilog/module-text.ts';
import { identifier } from '../verilog/text.ts';
import { viewOf } from '../view/design.ts';
import { networkAsNetlist } from './as-netlist.ts';

/** Verilog that needs no library: an `assign` for each gate, an `always` for each flip-flop, and memory models. */
export function writeLogicVerilog(network: Network): string {
  const netlist = networkAsNetlist(network);
  const { shell, instances, clock } = netlist;
  const { top } = viewOf(netlist, false);
  const text = new ModuleText(top);
  const { nets } = text;

  // The state has the flip-flop's name, since its net may be one bit of a port.
  const flipFlops = top.parts.flatMap(({ name, flop }) => {
    if (!flop) return [];
    const [state, value] = [identifier(name), `1'b${+flop.initial}`];
    const reset = hasAsyncReset(shell, flop) ? shell.reset : undefined;
    const overrides = reset ? [{ signal: nets[reset.signal]!, activeLow: !!reset.activeLow, value }] : [];
    return [
      `reg ${state}${flop.uninitialized ? '' : ` = ${value}`};`,
      alwaysText(nets[clock!]!, state, nets[flop.next]!, overrides),
      `assign ${nets[flop.output]!} = ${state};`,
    ];
  });
  const memories = top.parts.filter(({ type }) => type.kind === 'memory');
  const gates = instances.map(({ cell, inputs, output }) => {
    const operands = inputs.map((net) => nets[net]!);
    return `assign ${nets[output]!} = ${formulaText(cell.formula, operands).replace(/^\((.*)\)$/, '$1')};`;
  });
  const module = text.around([flipFlops, memories.map((part) => text.instance(part)), gates]);
  return [module, ...memories.map(({ type }) => modelOf(type))].join('\n');
}
