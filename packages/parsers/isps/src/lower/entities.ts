/** The tree of what a deck declares, with Algol's scopes. */
import { type BlockId, type Range, rangeLength, type Shape, shapeWidth } from '@decksmith/ir';
import { didYouMean, fail, limits } from '@decksmith/source';
import { rangeOf } from '../constants.ts';
import { checkWidth, failQuietly } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Body, Declaration, Head } from '../syntax.ts';
import type { Context } from './context.ts';
import { type Representation, representationIn } from './representations.ts';

export const PREDECLARED = new Set(['UNDEFINED', 'UNPREDICTABLE', 'NO.OP', 'STOP', 'DELAY', 'WAIT']);

export interface Structure {
  readonly words: Range | undefined;
  readonly shape: Shape;
  readonly width: number;
  readonly count: number;
}

export interface Entity {
  readonly name: string;
  readonly head: Head;
  readonly body: Body | undefined;
  readonly parent: Entity | undefined;
  /** Its own if it is a procedure, and otherwise its parent's. */
  readonly block: BlockId;
  /** That of its carrier, if it has one. */
  readonly structure: Structure | undefined;
  readonly representation: Representation;
  readonly formals: Entity[];
  /** Its formals and what its sections declare. A name whose declaration is at fault has no entity. */
  readonly members: Map<string, Entity | undefined>;
}

export const isProcedure = ({ body }: Pick<Entity, 'body'>): boolean => body !== undefined && body.kind !== 'mapping';

export const has = ({ head }: Entity, attribute: string): boolean => head.attributes.includes(attribute);

export const withoutPeriods = (name: string): string => name.replaceAll('.', '_');

export const membersOf = ({ members }: Entity): Entity[] => [...members.values()].filter((member) => !!member);

/** An entity and all within it, in the order of the deck. */
export const everyEntity = (entity: Entity): Entity[] => [entity, ...membersOf(entity).flatMap(everyEntity)];

/** It and the entities around it, innermost first. */
export function scopesOf(entity: Entity): Entity[] {
  const scopes = [entity];
  for (let scope = entity.parent; scope; scope = scope.parent) scopes.push(scope);
  return scopes;
}

export function declare({ head, body, defaults }: Declaration, parent: Entity | undefined, context: Context): Entity {
  const { text: name, span } = head.name;
  if (PREDECLARED.has(name)) fail('duplicate-name', span, `${name} is predeclared`, { hint: 'choose another name' });
  const structure = structureOf(head);
  const representation = [head, ...defaults].map(representationIn).find(Boolean) ?? parent?.representation ?? 'TC';
  const kind = parent && body?.kind === 'behaviour' ? 'operator' : 'system';
  const block = isProcedure({ body })
    ? context.builder.addBlock({ kind, name: withoutPeriods(name), span, ...(parent && { parent: parent.block }) })
    : parent!.block;
  const entity: Entity = {
    name,
    head,
    body,
    parent,
    block,
    structure,
    representation,
    formals: [],
    members: new Map(),
  };
  checkQualifiers(entity);
  for (const formal of isProcedure(entity) ? (head.formals ?? []) : []) {
    if (!formal.bits || formal.formals)
      fail('bad-declaration', formal.span, `${formal.name.text} is no carrier`, {
        hint: 'give a parameter bits, as in X<0:7>',
      });
    entity.formals.push(addMember({ head: formal, body: undefined, defaults: [] }, entity, context) ?? failQuietly());
  }
  if (body?.kind === 'sections') for (const declaration of body.declarations) addMember(declaration, entity, context);
  return entity;
}

function addMember(declaration: Declaration, parent: Entity, context: Context): Entity | undefined {
  const { text, span } = declaration.head.name;
  const first = parent.members.get(text);
  if (first) {
    const related = [{ span: first.head.name.span, message: 'it is first declared here' }];
    context.diagnostics.error('duplicate-name', span, `${text} is declared twice`, { related });
    return undefined;
  }
  const member = context.diagnostics.attempt(() => declare(declaration, parent, context));
  parent.members.set(text, member);
  return member;
}

function structureOf({ name, words, bits, span }: Head): Structure | undefined {
  if (words && !bits)
    fail('bad-declaration', span, `the words of ${name.text} have no bits`, {
      hint: 'write M[0:255]<0:7>, or M[0:255]<>',
    });
  if (!bits) return undefined;
  const shape: Shape = bits.pair ? [rangeOf(bits.pair)] : [];
  const range = words && rangeOf(words);
  const [width, count] = [shapeWidth(shape), range ? rangeLength(range) : 1];
  checkWidth(width, { span });
  if (count > limits.memoryWords)
    fail('limit', span, `${name.text} has more than ${limits.memoryWords} words`, {
      hint: 'declare the part that is used',
    });
  return { words: range, shape, width, count };
}

function checkQualifiers(entity: Entity): void {
  const { name, head, parent } = entity;
  const misplaced = ['MAIN', 'PROCESS', 'CRITICAL'].find((attribute) => has(entity, attribute));
  if (misplaced && !isProcedure(entity))
    fail('misplaced', head.span, `${name} is no procedure, so it cannot be ${misplaced}`, { hint: 'give it a body' });
  if (has(entity, 'REF') && !parent?.head.formals?.includes(head))
    fail('misplaced', head.span, `${name} is no parameter, so it cannot be REF`, {
      hint: 'to name bits of another carrier, write :=',
    });
  // It would change which word an address means, so it cannot be passed over as other qualifiers are.
  if (has(entity, 'INCREMENT'))
    fail('unsupported', head.span, 'the qualifier INCREMENT is not read', {
      hint: 'number the words one by one, and shift the address',
    });
}

/** The entity that a name means within another, if it is declared. */
export function find(name: string, within: Entity): Entity | undefined {
  const scopes = scopesOf(within);
  const root = scopes.at(-1)!;
  const scope = scopes.find(({ members }) => members.has(name));
  return scope ? scope.members.get(name) : root.name === name ? root : undefined;
}

export function lookUp({ text, span }: Token, within: Entity): Entity {
  const entity = find(text, within);
  if (entity) return entity;
  const scopes = scopesOf(within);
  if (scopes.some(({ members }) => members.has(text))) failQuietly();
  if (PREDECLARED.has(text))
    fail('bad-reference', span, `${text} is no carrier`, { hint: `write ${text}(...) as an action of its own` });
  const visible = scopes.flatMap(membersOf);
  const aliased = visible.find(({ head }) => head.name.alias === text);
  fail('undeclared', span, `${text} is not declared`, {
    hint: aliased
      ? `an alias is only a comment; write ${aliased.name}`
      : (didYouMean(text, [...visible.map(({ name }) => name), ...PREDECLARED]) ?? 'declare it in a section'),
  });
}
