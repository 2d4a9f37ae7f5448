/** A cell's loads and times, as its library gives them. */
import { type Group, groupsOf } from './groups.ts';
import type { Pin } from './pins.ts';
import { type Curve, readTable } from './tables.ts';
import { choice, number, wordsOf } from './values.ts';

/** One pin's paths to the outputs or its setup times, with a curve for each direction and each condition. */
export interface Arcs {
  readonly load: number;
  readonly times: readonly Curve[];
  /** The slews that the paths give to the outputs. */
  readonly slews: readonly Curve[];
}

const EDGES = ['rise', 'fall'] as const;

export class ArcReader {
  private readonly templates: ReadonlyMap<string, Group>;

  constructor(private readonly library: Group) {
    this.templates = new Map(groupsOf(library, 'lu_table_template').map((group) => [wordsOf(group).join(' '), group]));
  }

  paths(input: Pin, outputs: readonly Pin[]): Arcs {
    const timings = outputs.flatMap((output) => groupsOf(output, 'timing'));
    return this.arcs(
      input,
      timings.filter(({ attributes }) => wordsOf(attributes.get('related_pin')).includes(input.name)),
    );
  }

  /** Recovery is the setup time of an asynchronous pin. */
  setups(input: Pin): Arcs {
    return this.arcs(
      input,
      groupsOf(input, 'timing').filter((timing) => /^(?:setup|recovery)_rising$/.test(choice(timing, 'timing_type'))),
    );
  }

  private arcs(input: Pin, timings: readonly Group[]): Arcs {
    const curves = (read: (timing: Group, edge: string) => Curve | undefined): Curve[] =>
      timings.flatMap((timing) => EDGES.flatMap((edge) => read(timing, edge) ?? []));
    return {
      load: this.loadOf(input),
      times: curves((timing, edge) => this.time(timing, edge)),
      slews: curves((timing, edge) => this.table(timing, `${edge}_transition`)),
    };
  }

  private loadOf(pin: Pin): number {
    const byEdge = EDGES.flatMap((edge) => number(pin, `${edge}_capacitance`) ?? []);
    const load = number(pin, 'capacitance') ?? (byEdge.length ? Math.max(...byEdge) : undefined);
    return Math.max(0, load ?? number(this.library, 'default_input_pin_cap') ?? 0);
  }

  private time(timing: Group, edge: string): Curve | undefined {
    const whole = this.table(timing, `cell_${edge}`) ?? this.table(timing, `${edge}_constraint`);
    if (whole) return whole;
    const propagation = this.table(timing, `${edge}_propagation`);
    if (!propagation) return this.genericCmos(timing, edge);
    const transition = this.table(timing, `${edge}_transition`);
    return (slew, load) => propagation(slew, load) + (transition?.(slew, load) ?? 0);
  }

  private genericCmos(timing: Group, edge: string): Curve | undefined {
    const { library } = this;
    if (timing.groups.length) return undefined;
    const intrinsic = number(timing, `intrinsic_${edge}`) ?? number(library, `default_intrinsic_${edge}`);
    const resistance = number(timing, `${edge}_resistance`) ?? number(library, `default_output_pin_${edge}_res`);
    if (intrinsic === undefined && resistance === undefined) return undefined;
    return (_, load) => (intrinsic ?? 0) + (resistance ?? 0) * load;
  }

  private table(timing: Group, keyword: string): Curve | undefined {
    const [table] = groupsOf(timing, keyword);
    return table && readTable(table, this.templates);
  }
}
