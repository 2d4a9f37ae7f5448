import {
  type Action,
  addTo,
  allOf,
  anyOf,
  type Connection,
  contestedFacilities,
  type Design,
  effectOf,
  facilityOf,
  groupBy,
  guardedActions,
  isOnes,
  placeParts,
  slice,
  type Statement,
  testsOf,
  wholeOf,
} from '@decksmith/ir';
import { rangeTest, wordText, writeWords } from './memory.ts';
import { piecesOf, sumLines } from './rtl-drivers.ts';
import type { RtlText } from './rtl-expression.ts';
import { indent, numberText } from './text.ts';

type Clocked = Exclude<Action, { kind: 'connect' }>;

/** `head`, then the lines as one statement. */
export function block(head: string, lines: readonly string[]): string[] {
  const isSimple = lines.length === 1 && !lines[0]!.startsWith('if ');
  return isSimple ? [`${head} ${lines[0]!}`] : [`${head} begin`, ...indent(lines), 'end'];
}

export function ifElse(condition: string, then: readonly string[], otherwise: readonly string[]): string[] {
  return [...block(`if (${condition})`, then), ...(otherwise.length ? block('else', otherwise) : [])];
}

/**
 * The statements of the clocked blocks, in the deck's own structure of states and conditions.
 *
 * In Verilog the last of two transfers wins, and here they are ORed. So a facility that two might reach in one cycle
 * is taken out of that structure and gets one statement with all its sources.
 */
export class Transfers {
  private readonly contested: ReadonlySet<number>;

  /** @param codes The name of each state's code. */
  constructor(
    private readonly design: Design,
    private readonly text: RtlText,
    private readonly codes: ReadonlyMap<number, string>,
  ) {
    this.contested = contestedFacilities(design);
  }

  toRegisters(): string[] {
    const shared = new Map<number, Connection[]>();
    for (const { action, guard } of guardedActions(this.design)) {
      if (action.kind !== 'transfer' && action.kind !== 'goto') continue;
      const { target, source } = effectOf(this.design, action);
      for (const { part, offset } of placeParts(target).filter((placed) => this.contested.has(placed.part.facility))) {
        const condition = allOf([...testsOf(guard), action.enable]);
        addTo(shared, part.facility, {
          target: part,
          condition,
          source: slice(source, offset, part.width),
          span: action.span,
        });
      }
    }
    const sums = [...shared].flatMap(([id, connections]) =>
      piecesOf(wholeOf(this.design, id), connections)
        .filter(({ drivers }) => drivers.length)
        .flatMap((piece) => {
          const any = this.text.value(anyOf(piece.drivers.map(({ condition }) => condition)));
          return block(`if (${any})`, sumLines(`${this.text.bits(piece.target)} <=`, piece, this.text));
        }),
    );
    const note = sums.length ? ['// Transfers that might happen together, and are then ORed'] : [];
    return [...this.tree((action) => (action.kind === 'store' ? [] : this.transfer(action))), ...note, ...sums];
  }

  toMemories(): string[] {
    const { text } = this;
    const stores = guardedActions(this.design).flatMap(({ action, guard }) =>
      action.kind === 'store' && this.contested.has(action.memory)
        ? [{ ...action, enable: allOf([...testsOf(guard), action.enable]) }]
        : [],
    );
    const shared = [...groupBy(stores, ({ memory }) => memory)].flatMap(([memory, group]) =>
      writeWords(
        text.memory(memory),
        group.map(({ enable, address, source }) => ({
          enable: text.primary(enable),
          address: text.address(memory, address),
          data: text.primary(source),
        })),
      ),
    );
    const alone = this.tree((action) => {
      if (action.kind !== 'store' || this.contested.has(action.memory)) return [];
      const [memory, address] = [text.memory(action.memory), text.address(action.memory, action.address)];
      const test = rangeTest(memory, address);
      return [`${test ? `if (${test}) ` : ''}${wordText(memory, address)} <= ${text.value(action.source)};`];
    });
    return [...alone, ...shared];
  }

  private transfer(action: Exclude<Clocked, { kind: 'store' }>): string[] {
    const { text } = this;
    const { target, source } = effectOf(this.design, action);
    const free = placeParts(target).filter(({ part }) => !this.contested.has(part.facility));
    if (free.length < target.length)
      return free.map(({ part, offset }) => `${text.bits(part)} <= ${text.value(slice(source, offset, part.width))};`);
    const parts = target.map((part) => text.bits(part)).join(', ');
    return [
      `${target.length > 1 ? `{${parts}}` : parts} <= ${action.kind === 'goto' ? this.codes.get(action.state)! : text.value(source)};`,
    ];
  }

  private tree(write: (action: Clocked) => string[]): string[] {
    const { text, design } = this;
    const all = (body: readonly Statement[]): string[] => body.flatMap(one);
    const cases = (
      subject: string,
      branches: readonly (readonly [string, readonly Statement[]])[],
      otherwise: readonly Statement[],
    ): string[] => {
      const rest = all(otherwise);
      const lines = branches.flatMap(([label, body]) => {
        const inner = all(body);
        return inner.length ? block(`${label}:`, inner) : rest.length ? [`${label}: ;`] : [];
      });
      return lines.length
        ? [
            `case (${subject})`,
            ...indent([...lines, ...(rest.length ? block('default:', rest) : ['default: ;'])]),
            'endcase',
          ]
        : [];
    };
    const one = (statement: Statement): string[] => {
      switch (statement.kind) {
        case 'connect':
          return [];
        case 'transfer':
        case 'store':
        case 'goto': {
          const [lines, enable] = [write(statement), text.unclocked(statement.enable)];
          return isOnes(enable) || !lines.length ? lines : block(`if (${text.value(enable)})`, lines);
        }
        case 'if': {
          const [then, otherwise] = [all(statement.then), all(statement.otherwise)];
          if (then.length) return ifElse(text.value(statement.condition), then, otherwise);
          return otherwise.length ? block(`if (!(${text.value(statement.condition)}))`, otherwise) : [];
        }
        case 'select': {
          const { subject } = statement;
          const labelled = statement.cases.map(
            ({ values, body }) => [values.map((value) => numberText(value, subject.width)).join(', '), body] as const,
          );
          return cases(text.value(subject), labelled, statement.otherwise);
        }
        case 'states': {
          const labelled = statement.states.map(({ state, body }) => [this.codes.get(state)!, body] as const);
          return cases(
            text.value(wholeOf(design, facilityOf(design, statement.states[0]!.state, 'state').register)),
            labelled,
            [],
          );
        }
      }
    };
    return design.bodies.flatMap((body, id) => {
      const [lines, { kind, name }] = [all(body), design.blocks[id]!];
      return lines.length && id > 0 ? [`// ${kind} ${name}`, ...lines] : lines;
    });
  }
}
