import type { Literal } from '@decksmith/logic';
import type { Span } from '@decksmith/source';
import { type Circuit, ONE_BIT } from './circuit.ts';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** The nets of a format in which a name is declared by its first use. */
export class NetNames {
  private readonly nets = new Map<string, Literal>();

  /** @param prefix The path of the instance that the nets are in. */
  constructor(
    private readonly circuit: Circuit,
    private readonly prefix: string,
  ) {}

  get({ text, span }: Word): Literal {
    let net = this.nets.get(text);
    if (net === undefined) {
      net = this.circuit.net({ name: this.prefix + text, shape: ONE_BIT, span }, 0, text.startsWith('$'));
      this.nets.set(text, net);
    }
    return net;
  }

  /** Drives the nets whose names are those of constants, where the file neither drives them nor makes them inputs. */
  supply(constants: ReadonlyMap<string, Literal>, inputs: readonly Word[] = []): void {
    for (const [name, value] of constants) {
      const literal = this.nets.get(name);
      const net = literal && this.circuit.nets[literal >> 1];
      if (net && net.driver === undefined && !inputs.some(({ text }) => text === name))
        this.circuit.drive(literal, value, net.terminal.span);
    }
  }
}
