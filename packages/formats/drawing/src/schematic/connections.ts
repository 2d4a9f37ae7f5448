import type { Signal } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import { spreadBack } from '../sources.ts';
import { type NamedModule, type NamedPart, netsOf } from './module.ts';

/** Who drives and who reads each net of a module. */
export class Connections {
  readonly drivers = new Map<Signal, NamedPart>();
  readonly readers: NamedPart[][];
  readonly ports = new Map<Signal, 'input' | 'output'>();
  private readonly spans: Map<Signal, Span>;

  constructor(readonly module: NamedModule) {
    this.readers = module.names.map(() => []);
    for (const part of module.parts) {
      for (const net of netsOf(part, 'output')) this.drivers.set(net, part);
      for (const net of netsOf(part, 'input')) this.readers[net]!.push(part);
    }
    for (const { bits, direction } of module.ports)
      for (const net of bits) if (!this.ports.has(net)) this.ports.set(net, direction);
    this.spans = spreadBack(
      module.sources.map((source, net) => [net, source?.terminal.span]),
      (net) => (this.drivers.has(net) ? netsOf(this.drivers.get(net)!, 'input') : []),
    );
  }

  /** The clock and the reset are not in the source, though they feed what is. */
  spanOfNet(net: Signal): Span | undefined {
    return this.drivers.has(net) ? this.spans.get(net) : this.module.sources[net]?.terminal.span;
  }

  spanOf(part: NamedPart): Span | undefined {
    const own = part.type.kind === 'memory' ? part.type.memory.span : part.flop?.register.span;
    const nets = [...netsOf(part, 'output'), ...netsOf(part, 'input')];
    return own ?? nets.map((net) => this.spanOfNet(net)).find((span) => span);
  }
}
