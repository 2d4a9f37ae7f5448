import {
  type Alias,
  type Ban,
  bitName,
  type Block,
  type BlockId,
  checkLoops,
  type Design,
  effectOf,
  type Element,
  type Expr,
  expressionsOf,
  expressionsOfAct,
  expressionsOfStep,
  type Facility,
  type FacilityId,
  type FacilityRole,
  guardedActions,
  maskOf,
  type Named,
  NameTable,
  type Output,
  type Process,
  type Ref,
  ref,
  type Routine,
  shapeWidth,
  type Statement,
  type Subroutine,
  testsOf,
  visitActs,
  visitExpr,
  wholeOf,
} from '@decksmith/ir';
import { type Diagnostic, type DiagnosticList, listOf, type Span } from '@decksmith/source';

type NamedDraft = Pick<Named, 'localName' | 'block' | 'shape' | 'span' | 'symbols' | 'label'>;
export type FacilityDraft = NamedDraft & FacilityRole;

/** Collects what a parser lowers, then applies the rules that all languages share: names, inputs, outputs and loops. */
export class DesignBuilder {
  readonly blocks: Block[] = [];
  readonly bodies: Statement[][] = [];
  readonly facilities: Facility[] = [];
  readonly elements: Element[] = [];
  readonly routines: Routine[] = [];
  readonly processes: Process[] = [];
  readonly subroutines: Subroutine[] = [];
  readonly bans: Ban[] = [];
  readonly obstacles: Diagnostic[] = [];
  stop: Expr | undefined;
  /** Facilities that are outputs whichever block they belong to. */
  readonly observed: Set<FacilityId> = new Set();
  private readonly aliases: Alias[] = [];
  private readonly blockNames = new Map<BlockId | undefined, NameTable>();

  /** Blocks with one parent get distinct names. */
  addBlock(block: Block): BlockId {
    const siblings = this.blockNames.get(block.parent) ?? new NameTable();
    this.blockNames.set(block.parent, siblings);
    this.bodies.push([]);
    return this.blocks.push({ ...block, name: siblings.claim(block.name) }) - 1;
  }

  addFacility(draft: FacilityDraft): Ref {
    const width = shapeWidth(draft.shape);
    return ref(this.facilities.push({ ...draft, name: draft.localName, width }) - 1, width);
  }

  addAlias(draft: NamedDraft, value: Expr): void {
    this.aliases.push({ ...draft, name: draft.localName, width: value.width, value });
  }

  /** @param portBlocks The blocks whose registers and driven terminals are outputs. */
  finish(portBlocks: ReadonlySet<BlockId>, diagnostics: DiagnosticList): Design {
    const { blocks, bodies, elements, routines, processes, subroutines, bans, stop, obstacles } = this;
    const named: Design = {
      ...{ name: blocks[0]!.name, blocks, bodies, elements, outputs: [], ...this.uniquelyNamed() },
      ...(routines.length > 0 && { routines }),
      ...(processes.length > 0 && { processes, subroutines }),
      ...(bans.length > 0 && { bans }),
      ...(stop && { stop }),
      ...(obstacles.length > 0 && { obstacles }),
    };
    const facilities = this.withInputs(named, diagnostics);
    const elementInputs = new Set(elements.flatMap(({ inputs }) => inputs));
    const outputs = facilities.flatMap((facility, id): Output[] => {
      const { name, localName, block, shape, width, span, kind } = facility;
      const isOwn = portBlocks.has(block) || this.observed.has(id);
      const isDeclared = (kind === 'terminal' || kind === 'register') && !facility.generated;
      const isSignal = isDeclared || (kind === 'delay' && elementInputs.has(id));
      const forElement = elementInputs.has(id) && !(isOwn && kind === 'register');
      const output = {
        name,
        localName,
        block,
        shape,
        width,
        span,
        value: ref(id, width),
        forElement,
        ...shownAs(facility),
      };
      return isSignal && (isOwn || forElement) ? [output] : [];
    });
    const design = { ...named, facilities, outputs };
    checkLoops(design, diagnostics);
    return design;
  }

  /** A name stays as it is where it is the only one or the top block's. Any other gets its block's name in front. Periods become underscores. */
  private uniquelyNamed(): Pick<Design, 'facilities' | 'aliases'> {
    const all: Named[] = [...this.facilities, ...this.aliases];
    const counts = new Map<string, number>();
    for (const { localName } of all) counts.set(localName, (counts.get(localName) ?? 0) + 1);
    const names = new NameTable();
    const plain = (localName: string): string => localName.replace(/\W/g, '_');
    const keepers = all.filter(({ block, localName }) => block === 0 || counts.get(localName) === 1);
    const chosen = new Map(keepers.map((item) => [item, names.claim(plain(item.localName))]));
    const rename = <Item extends Named>(item: Item): Item => ({
      ...item,
      name: chosen.get(item) ?? names.claim(`${this.qualifier(item.block)}_${plain(item.localName)}`),
    });
    return { facilities: this.facilities.map(rename), aliases: this.aliases.map(rename) };
  }

  /** The nearest module instance around a block tells its facilities from those of the other instances. */
  private qualifier(id: BlockId): string {
    const { name, parent, kind } = this.blocks[id]!;
    const around = parent === undefined ? undefined : this.blocks[parent]!;
    return kind !== 'module' && around?.kind === 'module' && around.name !== name ? `${around.name}_${name}` : name;
  }

  /** What nothing drives is an input, except in an operator, whose terminals are only reached through its uses. A generated facility never is. */
  private withInputs(design: Design, diagnostics: DiagnosticList): Facility[] {
    const driven = new Map<FacilityId, { mask: bigint; span: Span }>();
    const read = new Map<FacilityId, bigint>();
    const seen = new Set<Expr>();
    const noteRead = (part: Expr): void => {
      if (part.op === 'ref') read.set(part.facility, (read.get(part.facility) ?? 0n) | maskOf(part));
    };
    const noteDriven = (part: Ref, span: Span): void => {
      driven.set(part.facility, { mask: (driven.get(part.facility)?.mask ?? 0n) | maskOf(part), span });
    };
    for (const { variables, procedures } of this.routines) {
      // A variable starts at 0, so it is the routine's even where no step assigns it.
      for (const id of variables) driven.set(id, { mask: 0n, span: design.facilities[id]!.span });
      for (const { parameters, steps, span } of procedures) {
        for (const id of parameters) noteDriven(wholeOf(design, id), span);
        for (const step of steps) {
          if (step.kind === 'assign') for (const part of step.target) noteDriven(part, step.span);
          for (const expr of expressionsOfStep(step)) visitExpr(expr, noteRead, seen);
        }
      }
    }
    for (const { body } of this.subroutines) {
      visitActs(body, (act) => {
        if (act.kind === 'assign') for (const part of act.target) noteDriven(part, act.span);
        for (const expr of expressionsOfAct(act)) visitExpr(expr, noteRead, seen);
      });
    }
    for (const { action, guard } of guardedActions(design)) {
      for (const part of effectOf(design, action).target) noteDriven(part, action.span);
      for (const expr of [...expressionsOf(action), ...testsOf(guard)]) visitExpr(expr, noteRead, seen);
    }
    for (const { name, outputs } of design.elements) {
      for (const id of outputs.filter((output) => driven.has(output))) {
        diagnostics.error(
          'bad-target',
          driven.get(id)!.span,
          `${design.facilities[id]!.name} is an output of ${name}`,
          {
            hint: 'only the element drives it; give its values in the stimulus',
          },
        );
      }
    }

    const elementInputs = new Set(design.elements.flatMap(({ inputs }) => inputs));
    return design.facilities.map((facility, id): Facility => {
      if (facility.kind !== 'terminal' && facility.kind !== 'register' && facility.kind !== 'delay') return facility;
      const { name, localName, block, shape, width, span } = facility;
      if (facility.kind !== 'delay' && facility.generated) return facility;
      const inOperator = design.blocks[block]!.kind === 'operator';
      if (!driven.has(id) && facility.kind !== 'delay' && !inOperator && !this.observed.has(id)) {
        const declaredAs = facility.kind === 'register' && facility.latch ? 'latch' : facility.kind;
        return { kind: 'input', declaredAs, name, localName, block, shape, width, span, ...shownAs(facility) };
      }
      const used = elementInputs.has(id) ? maskOf(ref(id, width)) : (read.get(id) ?? 0n);
      const loose = used & ~(driven.get(id)?.mask ?? 0n);
      if (loose && (driven.has(id) || facility.kind === 'delay')) warnOfLooseBits(facility, loose, diagnostics);
      return facility;
    });
  }
}

const shownAs = ({ symbols, label }: Named): Pick<Named, 'symbols' | 'label'> => ({
  ...(symbols && { symbols }),
  ...(label && { label }),
});

function warnOfLooseBits(facility: Facility, loose: bigint, diagnostics: DiagnosticList): void {
  const names = [...loose.toString(2)].flatMap((digit, index, digits) =>
    digit === '1' ? [bitName(facility, digits.length - 1 - index)] : [],
  );
  diagnostics.warn('undriven-bits', facility.span, `nothing drives ${listOf(names)}, which the design reads`, {
    hint: 'such a bit never changes; to make it an input, declare it as a facility of its own',
  });
}
