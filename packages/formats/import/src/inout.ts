import { HIGH } from '@decksmith/logic';
import { fail } from '@decksmith/source';
import type { Circuit, DraftPort } from './circuit.ts';

/** Its bits are nets within the module. */
export interface ModulePort extends DraftPort {
  readonly direction: 'input' | 'output' | 'inout';
}

/**
 * The ports of a module that is built, each going one way. An `inout` that nothing inside drives is an input that is
 * also an output.
 */
export function oneWayPorts({ nets }: Circuit, ports: ModulePort[], isBlackBox: boolean): ModulePort[] {
  if (ports.every(({ direction }) => direction !== 'inout')) return ports;
  const fed = new Set(ports.flatMap(({ direction, bits }) => (direction === 'input' ? bits : [])));
  const hint = 'split it into an input, an output and an enable';
  return ports.flatMap((port): ModulePort[] => {
    const { name, span, direction, bits } = port;
    if (direction !== 'inout') return [port];
    if (isBlackBox) fail('unsupported', span, `${name} is an inout port of a black box`, { hint });
    for (const bit of bits) {
      const drivenAt = nets[bit >> 1]?.drivenAt;
      if (drivenAt || bit <= HIGH || fed.has(bit))
        fail('unsupported', span, `${name} is an inout port that its module drives`, {
          related: drivenAt ? [{ span: drivenAt, message: 'it is driven here' }] : [],
          hint,
        });
      fed.add(bit);
    }
    return [
      { ...port, direction: 'input' },
      { ...port, direction: 'output' },
    ];
  });
}
