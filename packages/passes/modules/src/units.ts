/** Makes a template a design of its own, with a port for each run of bits that crosses its border and matters. */
import {
  type Alias,
  branchesOf,
  effectOf,
  type Expr,
  type Facility,
  type FacilityId,
  isChoice,
  maskOf,
  type Named,
  NameTable,
  placeParts,
  type Ref,
  ref,
  type Shape,
  slice,
  type Statement,
} from '@decksmith/ir';
import { partOf, runsIn } from './bits.ts';
import type { BoxPort, Unit, UnitBox } from './hierarchy.ts';
import type { Usage } from './liveness.ts';
import { connect, designOf, mapChoice } from './statements.ts';
import type { Template, TemplateBox } from './templates.ts';

interface TypePort extends Named {
  /** In the numbering of the template. */
  readonly bits: Ref;
}

/** A unit, and how it looks from outside. */
export interface BoxType {
  readonly unit: Unit;
  /** Its place among the units; undefined for an element. */
  readonly index: number | undefined;
  readonly inputs: readonly TypePort[];
  readonly outputs: readonly TypePort[];
}

export class UnitBuilder {
  private readonly facilities: Facility[];
  private readonly body: Statement[];
  private readonly outputs: Alias[] = [];
  private readonly names = new NameTable();
  /** The facilities that have their final names. */
  private readonly named = new Set<FacilityId>();

  constructor(
    private readonly template: Template,
    private readonly usage: Usage,
  ) {
    this.facilities = [...template.facilities];
    this.body = this.pruned(template.body);
  }

  /** @param observed The top's outputs, whose names are fixed. */
  build(
    name: string,
    observed: readonly Alias[],
    types: ReadonlyMap<Template, BoxType>,
  ): Pick<BoxType, 'unit' | 'inputs' | 'outputs'> {
    const { template, facilities, names } = this;
    for (const output of observed) this.addOutput(output, names.claim(output.name), output.shape, output.value);
    const inputs = template.facilities.flatMap(({ kind }, id) => (kind === 'input' ? this.inputPorts(id) : []));
    const outputs = template.facilities.flatMap((_, id) => this.outputPorts(id));
    // The deck's own names go before those of pins.
    const pinIds = new Set(template.boxes.flatMap(({ pins }) => [...pins.values()]));
    for (const id of template.facilities.keys()) if (!pinIds.has(id)) this.settleName(id);
    const boxes = template.boxes.map((box) => this.box(box, types.get(box.template)!));
    for (const id of pinIds) this.settleName(id);

    const own = new Set(facilities.map((facility) => facility.name));
    const design = {
      ...designOf({ name, span: template.instance.span }, facilities, this.body),
      outputs: this.outputs,
      aliases: this.outputs.filter((output) => !own.has(output.name)),
    };
    const pins = new Set(boxes.flatMap((box) => [...box.inputs, ...box.outputs].map(({ pin }) => pin)));
    return { unit: { design, pins, boxes }, inputs, outputs };
  }

  /** Without the actions whose targets do not matter. */
  private readonly pruned = (body: readonly Statement[]): Statement[] =>
    body.flatMap((statement): Statement[] => {
      if (isChoice(statement)) {
        const choice = mapChoice(statement, (test) => test, this.pruned);
        return branchesOf(choice).length ? [choice] : [];
      }
      const parts = placeParts(effectOf(this.template, statement).target);
      const live = parts.filter(({ part }) => this.usage.live[part.facility]! & maskOf(part));
      if (live.length === parts.length) return [statement];
      if (statement.kind === 'goto' || statement.kind === 'store') return [];
      return live.map(({ part, offset }) => ({
        ...statement,
        target: [part],
        source: slice(statement.source, offset, part.width),
      }));
    });

  /** A lone run keeps the facility's name. */
  private portsOf(id: FacilityId, mask: bigint, claim: (name: string) => string): TypePort[] {
    const facility = this.template.facilities[id]!;
    return runsIn(mask).map((run, _, runs) => {
      const part = partOf(facility, run);
      const name = claim(runs.length === 1 ? facility.name : part.name);
      const bits = ref(id, run.width, run.low);
      return { name, localName: name, block: 0, shape: part.shape, width: run.width, span: facility.span, bits };
    });
  }

  /** An input of which only some bits matter becomes a terminal, which narrower inputs drive. */
  private inputPorts(id: FacilityId): TypePort[] {
    const ports = this.portsOf(id, this.usage.live[id]!, (name) => this.names.claim(name));
    const { name, localName, block, shape, width, span } = this.facilities[id]!;
    if (ports[0]?.width === width) this.rename(id, ports[0].name);
    else {
      this.facilities[id] = { kind: 'terminal', generated: true, name, localName, block, shape, width, span };
      for (const port of ports) this.body.push(connect([port.bits], this.addInput(port, port.name), span));
    }
    return ports;
  }

  private outputPorts(id: FacilityId): TypePort[] {
    const { names } = this;
    const ports = this.portsOf(id, this.usage.exported[id]!, (name) =>
      names.claim(names.has(name) ? `${name}_out` : name),
    );
    for (const port of ports) this.addOutput(port, port.name, port.shape, port.bits);
    return ports;
  }

  private box({ name, pins }: TemplateBox, type: BoxType): UnitBox {
    const portOf = ({ name: portName, shape, span }: TypePort): BoxPort => {
      return { name: portName, shape, span, pin: this.names.claim(`${name}_${portName}_pin`) };
    };
    const inputs = type.inputs.map((port) => {
      const made = portOf(port);
      this.addOutput(port, made.pin, port.shape, { ...port.bits, facility: pins.get(port.bits.facility)! }, false);
      return made;
    });
    const outputs = type.outputs.map((port) => {
      const made = portOf(port);
      const [input, facility] = [this.addInput(port, made.pin), pins.get(port.bits.facility)];
      if (facility !== undefined) this.body.push(connect([{ ...port.bits, facility }], input, port.span));
      return made;
    });
    return { name, type: type.unit.design.name, unit: type.index, inputs, outputs };
  }

  private addInput({ shape, width, span }: Named, name: string): Ref {
    const input = { kind: 'input', declaredAs: 'terminal', name, localName: name, block: 0 } as const;
    return ref(this.facilities.push({ ...input, shape, width, span }) - 1, width);
  }

  private addOutput({ width, span }: Named, name: string, shape: Shape, value: Expr, lendsName = true): void {
    this.outputs.push({ name, localName: name, block: 0, shape, width, span, value });
    if (!lendsName || value.op !== 'ref') return;
    const facility = this.facilities[value.facility]!;
    if (facility.width === width && (this.template.instance.parent || facility.name === name))
      this.rename(value.facility, name);
  }

  private settleName(id: FacilityId): void {
    if (!this.named.has(id)) this.rename(id, this.names.claim(this.facilities[id]!.name));
  }

  private rename(id: FacilityId, name: string): void {
    this.facilities[id] = { ...this.facilities[id]!, name, localName: name };
    this.named.add(id);
  }
}
