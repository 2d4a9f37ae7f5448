/**
 * Finds the instances that are alike. Each confined instance is numbered from 0 in an order that depends only on its
 * structure, and those that then read the same share a template.
 *
 * What others read of an instance is no part of its structure. They reach it through a pin: a terminal of their own
 * that stands for a facility of a box. A pin may be added to a template at any time, and then serves all its instances.
 */
import {
  type Expr,
  type Facility,
  type FacilityId,
  groupBy,
  isChoice,
  mapOperands,
  type Ref,
  type Statement,
} from '@decksmith/ir';
import type { Homes } from './homes.ts';
import { ancestorAt, type Instance, type InstanceTree } from './instances.ts';
import { mapAction, mapChoice } from './statements.ts';
import type { Structures } from './structure.ts';

export interface TemplateBox {
  readonly name: string;
  readonly template: Template;
  /** From a facility of the box's template to its pin. */
  readonly pins: Map<FacilityId, FacilityId>;
}

export interface Template {
  /** The first of its instances, which gives the names. */
  readonly instance: Instance;
  readonly facilities: Facility[];
  readonly boxes: readonly TemplateBox[];
  body: readonly Statement[];
}

export class Templates {
  private readonly byText = new Map<string, Template>();
  private readonly templates = new Map<Instance, Template>();
  /** The id of each facility in the template of its home. */
  private readonly ids: FacilityId[] = [];
  private readonly residents: Map<Instance, FacilityId[]>;
  /** The index of each instance among its siblings. */
  private readonly places = new Map<Instance, number>();
  private readonly serials = new Map<Template, number>();

  constructor(
    private readonly tree: InstanceTree,
    private readonly table: Homes,
    private readonly structures: Structures,
  ) {
    this.residents = groupBy(table.homes.keys(), (id) => table.homes[id]!);
    this.add(tree.top);
  }

  /** A template comes after all that it uses, so the top's is last. */
  get all(): Template[] {
    return [...this.byText.values()];
  }

  of(instance: Instance): Template {
    return this.templates.get(instance)!;
  }

  /** The facilities that are at home in an instance: their ids in its template, and in the table. */
  residentsOf(instance: Instance): [FacilityId, FacilityId][] {
    return (this.residents.get(instance) ?? []).map((id) => [this.ids[id]!, id]);
  }

  /** An expression in the numbering of an instance's template. */
  expr(instance: Instance, root: Expr, done = new Map<Expr, Expr>()): Expr {
    const renumber = (expr: Expr): Expr => {
      if (expr.op === 'ref') return this.ref(instance, expr);
      let result = done.get(expr);
      if (result) return result;
      result = mapOperands(expr, renumber);
      if (result.op === 'read') result = { ...result, memory: this.idIn(instance, result.memory) };
      done.set(expr, result);
      return result;
    };
    return renumber(root);
  }

  private add(instance: Instance): Template {
    const boxes = instance.children.map((child, place): TemplateBox => {
      this.places.set(child, place);
      return { name: child.name, template: this.add(child), pins: new Map() };
    });
    const draft: Template = { instance, facilities: [], boxes, body: [] };
    this.templates.set(instance, draft);

    // The ids of what has moved in depend on the caller, so such facilities take their turn when they are first used.
    const residents = this.residents.get(instance) ?? [];
    for (const id of residents) {
      if (!instance.parent || this.tree.ofBlock[this.table.facilities[id]!.block] === instance) this.idIn(instance, id);
    }
    draft.body = this.body(instance);
    for (const id of residents) this.idIn(instance, id);

    const text = this.structures.textOf([
      instance.parent && instance.definition,
      instance.element && instance.parameters.map(({ name }) => name),
      boxes.map(({ template, pins }) => [this.serials.get(template), pins]),
      draft.facilities,
      draft.body,
    ]);
    const template = this.byText.get(text) ?? draft;
    if (template === draft) this.serials.set(draft, this.byText.size);
    this.byText.set(text, template);
    this.templates.set(instance, template);
    return template;
  }

  private body(instance: Instance): Statement[] {
    const done = new Map<Expr, Expr>();
    const expr = (root: Expr): Expr => this.expr(instance, root, done);
    const id = (facility: FacilityId): FacilityId => this.idIn(instance, facility);
    const body = (statements: readonly Statement[]): Statement[] =>
      statements.map((old): Statement => {
        const statement = isChoice(old) ? mapChoice(old, expr, body) : mapAction(old, expr);
        switch (statement.kind) {
          case 'connect':
          case 'transfer':
            return { ...statement, target: statement.target.map((part) => this.ref(instance, part)) };
          case 'store':
            return { ...statement, memory: id(statement.memory) };
          case 'goto':
            return { ...statement, state: id(statement.state) };
          case 'states': {
            const states = statement.states.map((branch) => ({ ...branch, state: id(branch.state) }));
            return { ...statement, register: id(statement.register), states };
          }
          case 'if':
          case 'select':
            return statement;
        }
      });
    return body(instance.body);
  }

  private ref(instance: Instance, bits: Ref): Ref {
    return { ...bits, facility: this.idIn(instance, bits.facility) };
  }

  /** @param id A facility whose home is within the instance. */
  private idIn(instance: Instance, id: FacilityId): FacilityId {
    const home = this.table.homes[id]!;
    const facility = this.table.facilities[id]!;
    const { facilities, boxes } = this.of(instance);
    if (home === instance) {
      if (this.ids[id] !== undefined) return this.ids[id];
      const own =
        facility.kind === 'state' ? { ...facility, register: this.idIn(instance, facility.register) } : facility;
      const copy = { ...own, ...this.namesIn(instance, id), block: 0 };
      // It is an id of the whole design, which would set instances apart that are alike.
      if (copy.kind === 'terminal') delete copy.holder;
      return (this.ids[id] = facilities.push(copy) - 1);
    }
    const child = ancestorAt(home, instance.depth + 1);
    const { pins } = boxes[this.places.get(child)!]!;
    const inner = this.idIn(child, id);
    if (!pins.has(inner)) {
      const { shape, width, span } = facility;
      const names = this.namesIn(instance, id);
      pins.set(inner, facilities.push({ kind: 'terminal', ...names, block: 0, shape, width, span }) - 1);
    }
    return pins.get(inner)!;
  }

  private namesIn(instance: Instance, id: FacilityId): { name: string; localName: string } {
    const facility = this.table.facilities[id]!;
    const home = this.table.homes[id]!;
    const parameter = instance.parameters.find(
      ({ value }) => value.op === 'ref' && value.facility === id && value.width === facility.width,
    );
    const name =
      home !== instance && this.table.isGenerated(id)
        ? `${ancestorAt(home, instance.depth + 1).name}_${facility.name}`
        : (parameter?.name ?? (instance.parent ? facility.localName : facility.name));
    return { name, localName: name };
  }
}
