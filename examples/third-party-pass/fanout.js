// @ts-check
import { definePlugin, fail } from 'decksmith/plugin';

/** @type {import('decksmith/plugin').Pass<'netlist'>} */
const limitFanout = {
  name: 'limit-fanout',
  description: 'buffers each net that drives more than N cells: limit-fanout:N',
  from: 'netlist',
  run(netlist, { argument = '4' }) {
    const limit = Number(argument);
    if (!Number.isInteger(limit) || limit < 2) throw new Error('the limit must be a whole number of at least 2');
    const { library } = netlist;
    const buffer = library.cells.find(({ formula, dontUse }) => formula.op === 'pin' && !dontUse);
    if (!buffer) return fail('no-buffer', library.span, `${library.name} has no buffer`);

    const instances = netlist.instances.map((instance) => ({ ...instance, inputs: [...instance.inputs] }));
    /** The pins on each net, each as a cell's inputs and a place among them. @type {Map<number, [number[], number][]>} */
    const loads = new Map();
    for (const { inputs } of instances) {
      inputs.forEach((net, pin) => {
        if (!loads.has(net)) loads.set(net, []);
        loads.get(net)?.push([inputs, pin]);
      });
    }

    // A buffer takes some pins off the front, and queues behind the rest, which makes a balanced tree.
    let { netCount } = netlist;
    for (const [net, pins] of loads) {
      while (pins.length > limit) {
        const added = { cell: buffer, inputs: [net], output: netCount++ };
        for (const [inputs, pin] of pins.splice(0, limit)) inputs[pin] = added.output;
        pins.push([added.inputs, 0]);
        instances.push(added);
      }
    }
    return { output: { ...netlist, instances, netCount }, stats: { buffers: netCount - netlist.netCount } };
  },
};

export default definePlugin({ name: 'fanout', passes: [limitFanout] });
