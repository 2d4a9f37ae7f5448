/**
 * The outline of a deck: which declarations it has, how they nest, and the tokens of each.
 *
 * Periods alone give DDL its structure, and what follows a declaration's last period is a comment. So the periods are
 * counted first, here, and the grammar then parses one statement at a time.
 */
import { type DiagnosticList, limits } from '@decksmith/source';
import { Cursor } from './comments.ts';
import { tagWord, type Token } from './lexer.ts';
import type { Nesting } from './nesting.ts';
import { StatementReader } from './statements.ts';
import { KINDS, tagsLike } from './tags.ts';

/** `EN` is Fujitsu's `<ENTRANCE>`. */
export type Kind = (typeof KINDS)[number] | 'EN';

export interface Outline {
  /** Undefined for a tag that DDL does not have. */
  readonly kind: Kind | undefined;
  readonly tag: Token;
  /** A list's items, or a block's head. */
  readonly tokens: readonly Token[];
  /** A block's declarations. */
  readonly members: readonly Outline[];
  /** The statements of an `<ST>`. */
  readonly states: readonly (readonly Token[])[];
  /** The period or tag that closed it. */
  readonly closer: Token | undefined;
}

export function readOutline(tokens: readonly Token[], diagnostics: DiagnosticList): Outline[] {
  return new OutlineReader(new Cursor(tokens, diagnostics), diagnostics).members().members;
}

/** Every token of some declarations, in order. */
export function tokensOf(outlines: readonly Outline[]): Token[] {
  return outlines.flatMap(({ tokens, states, members }) => [tokens, states.flat(), tokensOf(members)].flat());
}

const isEnd = (tag: Token): boolean => tagWord(tag).startsWith('END');
const kindOf = (tag: Token): Kind | undefined =>
  KINDS.find((kind) => tagWord(tag).startsWith(kind, isEnd(tag) ? 3 : 0));

class OutlineReader {
  /** The blocks that are open, innermost last. */
  private readonly open: Kind[] = [];
  private readonly statements: StatementReader;

  constructor(
    private readonly cursor: Cursor,
    private readonly diagnostics: DiagnosticList,
  ) {
    const hint = 'each condition, if-value clause, state, declaration and block ends with a period of its own';
    this.statements = new StatementReader(cursor, diagnostics, hint);
  }

  /** The declarations of the innermost open block, or of the file. */
  members(): Pick<Outline, 'closer'> & { members: Outline[] } {
    const block = this.open.at(-1);
    const members: Outline[] = [];
    for (;;) {
      this.cursor.skipBetweenDeclarations();
      const token = this.cursor.peek();
      if (!token) return { members, closer: undefined };
      if (token.type === 'period') {
        this.cursor.next();
        if (block && block !== 'DM') return { members, closer: token };
      } else if (!isEnd(token)) {
        if (block && !this.mayHold(block, kindOf(token))) return { members, closer: undefined };
        members.push(this.declaration(this.cursor.next()));
      } else if (block && kindOf(token) === block) return { members, closer: this.cursor.next() };
      else if (this.open.includes(kindOf(token)!)) return { members, closer: undefined };
      else this.skipEnd(members.at(-1));
    }
  }

  /** An end tag may repeat the period that closed the declaration before it. */
  private skipEnd(previous: Outline | undefined): void {
    const tag = this.cursor.next();
    if (previous && kindOf(tag) === previous.kind) return;
    this.diagnostics.error('misplaced', tag.span, `${tag.text} has nothing to close`, { hint: 'remove it' });
  }

  /** A declaration that a block cannot hold shows that the block has ended. */
  private mayHold(block: Kind, member: Kind | undefined): boolean {
    if (block === 'OP') return member === undefined || member === 'TE' || member === 'BO' || member === 'ID';
    if (member === 'SY') return block === 'DM';
    if (member === 'DM') return block === 'SY';
    return !(block === 'AU' && member === 'AU');
  }

  private declaration(tag: Token): Outline {
    const kind = kindOf(tag);
    const empty = { kind, tag, tokens: [], members: [], states: [] };
    if (kind === 'ST') return { ...empty, ...this.states(tag) };
    if (kind === 'DM') {
      const name = this.cursor.peek()?.type === 'name' ? [this.cursor.next()] : [];
      return { ...empty, tokens: name, ...this.block(kind, tag) };
    }
    if (!kind) this.reportUnknown(tag);

    const { nesting, closer } = this.statements.read();
    const head = { ...empty, tokens: nesting.tokens, closer };
    if (closer) return head;
    const next = this.cursor.peek();
    if (kind === 'SY' || kind === 'AU' || kind === 'OP') {
      if (nesting.unclosed) this.reportOpen(tag, nesting);
      return { ...head, ...this.block(kind, tag) };
    }
    if (next && isEnd(next) && kindOf(next) === kind) return { ...head, closer: this.cursor.next() };
    if (kind) this.reportOpen(tag, nesting);
    return head;
  }

  private block(kind: Kind, tag: Token): Pick<Outline, 'members' | 'closer'> {
    if (this.open.push(kind) > limits.nesting) {
      this.diagnostics.abort('limit', tag.span, `blocks are nested more than ${limits.nesting} deep`);
    }
    const body = this.members();
    this.open.pop();
    if (!body.closer) this.reportOpen(tag);
    return body;
  }

  private states(tag: Token): Pick<Outline, 'states' | 'closer'> {
    const states: Token[][] = [];
    for (;;) {
      this.cursor.skipRemarks();
      const first = this.cursor.peek();
      if (first?.type === 'period' || (first?.type === 'tag' && isEnd(first) && kindOf(first) === 'ST')) {
        return { states, closer: this.cursor.next() };
      }
      if (!first || first.type === 'tag') {
        this.reportOpen(tag);
        return { states, closer: undefined };
      }
      states.push(this.statements.readState());
    }
  }

  private reportOpen(tag: Token, nesting?: Nesting): void {
    if (kindOf(tag) !== 'DM') this.statements.reportOpen(tag, nesting);
    else if (this.statements.isFirstReport())
      this.diagnostics.error('missing-period', tag.span, 'this module has no end', { hint: 'end it with <ENDDM>' });
  }

  private reportUnknown(tag: Token): void {
    if (tagWord(tag).startsWith('SE')) {
      this.diagnostics.error('unsupported', tag.span, 'segments are not part of the DDL System', {
        hint: 'declare the states of all segments in one <ST>, or make each segment an automaton',
      });
    } else {
      this.diagnostics.error('unknown-declaration', tag.span, `DDL has no declaration ${tag.text}`, {
        hint:
          (tagWord(tag).length === 2 ? tagsLike(tagWord(tag)) : undefined) ??
          `the first two letters must be one of ${[...KINDS, 'CO'].sort().join(', ')}`,
      });
    }
  }
}
