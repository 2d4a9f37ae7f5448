/** What a routine shows, and its stray addresses. Those of its last run in a cycle are reported at the edge. */
import { type Expr, not, type Ref } from '@decksmith/ir';
import type { Span } from '@decksmith/source';
import { type Order, set, when } from '../orders.ts';
import { type Context, type Handler, type Host, RANK } from './context.ts';
import type { Stray } from './strays.ts';

export class Listing {
  private readonly hasNotes: Ref;
  private notes: Handler[] = [];
  private isUsed = false;

  constructor(private readonly context: Context) {
    this.hasNotes = context.storage.declare('shared', 1);
  }

  /** To be asked after all notes are made. */
  open(): Order[] {
    return this.isUsed ? [set(this.hasNotes, 0)] : [];
  }

  commit(): readonly Order[] {
    return this.isUsed
      ? when(this.hasNotes, [this.context.alarm((host) => this.notes.forEach((note) => note(host)))])
      : [];
  }

  show(items: readonly { readonly label: string; readonly value: Expr }[]): Order[] {
    const copies = items.map(({ value }) => this.context.storage.declare('shared', value.width));
    const alarm = this.note((host) => {
      const shown = items.map(({ label }, at) => ({ label, value: host.read(copies[at]!) }));
      return () => host.show(shown);
    });
    return [...items.map(({ value }, at) => set(copies[at]!, value)), alarm];
  }

  stray({ condition, memory, address }: Stray, span: Span): readonly Order[] {
    const { storage, design } = this.context;
    const [asked, given] = [storage.declare('shared', address.width), storage.declare('shared', 1)];
    let noted: Handler[] | undefined;
    const alarm = this.note((host) => {
      if (noted === this.notes) return undefined;
      noted = this.notes;
      const word = host.read(asked);
      return () => {
        host.put(given.facility, 1n);
        host.warn(RANK.routine, (warnings, cycle) =>
          warnings.strayAddress(span, design.facilities[memory]!, word, cycle),
        );
      };
    });
    return when(condition, when(not(given), [set(asked, address), alarm]));
  }

  /** @param take Looks at the variables now, and gives what to do at the edge. */
  private note(take: (host: Host) => Handler | undefined): Order {
    this.isUsed = true;
    return this.context.alarm((host) => {
      if (!host.read(this.hasNotes)) this.notes = [];
      host.put(this.hasNotes.facility, 1n);
      const note = take(host);
      if (note) this.notes.push(note);
    });
  }
}
