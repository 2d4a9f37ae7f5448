/**
 * Gives every facility a home: the instance whose hardware holds it.
 *
 * - An input of the design is the top's.
 * - A register lives in the innermost instance that contains all its writers. An automaton counts as a writer of its
 *   state register, and the states go with that register.
 * - Anything else stays where it is declared, unless something outside that instance drives it or, for a memory,
 *   reads it. So whatever an instance drives is at home there or further out.
 */
import {
  type Design,
  effectOf,
  type Expr,
  expressionsOf,
  type Facility,
  type FacilityId,
  type FacilityRole,
  type Guard,
  guardedActions,
  type Ref,
  ref,
  type Shape,
  shapeWidth,
  visitExpr,
} from '@decksmith/ir';
import { commonAncestor, contains, type Instance, type InstanceTree } from './instances.ts';
import { designOf } from './statements.ts';

/** The design's facilities under their own ids, followed by generated ones. */
export class Homes {
  readonly facilities: Facility[];
  readonly homes: Instance[];
  /** For each bit of a terminal, the innermost instance that contains all its drivers. */
  private readonly drivers = new Map<FacilityId, (Instance | undefined)[]>();

  constructor(
    private readonly design: Design,
    private readonly tree: InstanceTree,
  ) {
    this.facilities = [...design.facilities];
    this.homes = design.facilities.map(({ block }) => tree.ofBlock[block]!);
  }

  add(home: Instance, name: string, shape: Shape, role: FacilityRole, span = home.span): Ref {
    const width = shapeWidth(shape);
    this.homes.push(home);
    return ref(this.facilities.push({ ...role, name, localName: name, block: 0, shape, width, span }) - 1, width);
  }

  isGenerated(facility: FacilityId): boolean {
    return facility >= this.design.facilities.length;
  }

  isInside(instance: Instance, facility: FacilityId): boolean {
    return contains(instance, this.homes[facility]!);
  }

  /** Whether a bit of a terminal has drivers, and all of them within an instance. */
  isDrivenInside(instance: Instance, { facility, low }: Ref): boolean {
    const drivers = this.drivers.get(facility)?.[low];
    return drivers !== undefined && contains(instance, drivers);
  }

  /** Moves the facilities from where they are declared to their homes. */
  settle(outputs: readonly Expr[]): void {
    const { facilities, homes, tree } = this;
    const users = this.findUsers(outputs);
    this.design.facilities.forEach((_, id) => {
      const { kind } = facilities[id]!;
      const [declared, user] = [homes[id]!, users.get(id)];
      homes[id] =
        kind === 'input' ? tree.top : kind === 'register' ? (user ?? declared) : commonAncestor(declared, user);
    });
    facilities.forEach((facility, id) => {
      if (facility.kind === 'state') homes[id] = homes[facility.register]!;
    });
  }

  /** For each facility, the innermost instance that contains all who drive it, and for a memory all who read it. */
  private findUsers(outputs: readonly Expr[]): Map<FacilityId, Instance> {
    const { facilities } = this;
    const users = new Map<FacilityId, Instance>();
    for (const instance of this.tree.all) {
      const use = (id: FacilityId): unknown => users.set(id, commonAncestor(instance, users.get(id)));
      const seen = new Set<Expr>();
      const noteReads = (expr: Expr): void => visitExpr(expr, (part) => part.op === 'read' && use(part.memory), seen);
      const guards = new Set<Guard>();
      for (const { action, guard } of guardedActions(designOf(instance, facilities, instance.body))) {
        for (const part of effectOf(this, action).target) {
          use(part.facility);
          if (facilities[part.facility]!.kind === 'terminal') this.noteDriver(instance, part);
        }
        expressionsOf(action).forEach(noteReads);
        for (let step = guard; step && !guards.has(step); step = step.parent) {
          guards.add(step);
          noteReads(step.test);
        }
      }
      for (const statement of instance.body) if (statement.kind === 'states') use(statement.register);
      if (!instance.parent) outputs.forEach(noteReads);
    }
    return users;
  }

  private noteDriver(instance: Instance, { facility, low, width }: Ref): void {
    const bits = this.drivers.get(facility) ?? [];
    this.drivers.set(facility, bits);
    for (let bit = low; bit < low + width; bit++) bits[bit] = commonAncestor(instance, bits[bit]);
  }
}
