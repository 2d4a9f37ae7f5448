import {
  type Alias,
  type Argument,
  asRefs,
  type Block,
  type Declarations,
  type Element,
  type Expr,
  type Output,
  type Overlay,
  rangeLength,
  shapeWidth,
} from '@decksmith/ir';
import { limits } from '@decksmith/source';
import { about, checked, type Codec, flag, oneOf, optional, requireIndex } from '../codec/codec.ts';
import { type Fields, list, record, rows } from '../codec/composite.ts';
import type { Walk } from '../codec/walk.ts';
import { requireWidth } from '../kit.ts';
import { expressionTable } from './expressions.ts';
import { checkNamed, facilityTable, localName, mark, namedFields } from './facilities.ts';
import type { Scope } from './scope.ts';

/** The key that only the file has. */
export interface WithExpressions {
  readonly expressions?: undefined;
}

export function declarationFields(scope: Scope): Fields<Declarations & WithExpressions> {
  const { kit } = scope;
  const named = namedFields(kit, scope.block);
  const checkAlias = (alias: Alias, walk: Walk): void => {
    checkNamed(alias, walk);
    requireWidth(alias.value.width, alias.width, walk, 'value');
  };
  const alias = kit.define('Alias', 'Another name for a value, or for a memory.', () =>
    checked(record<Alias>({ ...named, value: scope.named }), checkAlias),
  );
  const output = kit.define('Output', 'A port. One with the name of a facility or an alias has its value.', () =>
    checked(record<Output>({ ...named, value: scope.expr, forElement: mark('It only feeds an element.') }), checkAlias),
  );
  return {
    name: kit.word,
    keepsCase: mark('Its language tells names apart by their case.'),
    facilities: facilityTable(scope),
    expressions: expressionTable(scope),
    blocks: checked(rows(blockOf(scope), 1), (blocks, walk) => {
      scope.blockCount = blocks.length;
      checkBlocks(blocks, walk);
    }),
    aliases: rows(alias),
    overlays: optional(rows(overlayOf(scope))),
    elements: rows(elementOf(scope)),
    outputs: rows(output),
  };
}

function argumentsOf(scope: Scope, value: Codec<Expr>): Codec<readonly Argument[]> {
  const { kit } = scope;
  const argument = kit.define('Argument', 'A value that a module or an element knows by a name of its own.', () =>
    record<Argument>({ name: kit.identifier, shape: kit.shape, value }),
  );
  return list(
    checked(argument, ({ shape, value }, walk) => requireWidth(shapeWidth(shape), value.width, walk, 'shape')),
  );
}

export function blockOf(scope: Scope): Codec<Block> {
  const { kit } = scope;
  return kit.define(
    'Block',
    'A part of the hierarchy. The top is the first, and a parent comes before its children.',
    () =>
      record<Block>({
        kind: oneOf('system', 'automaton', 'operator', 'module'),
        name: kit.word,
        parent: optional(kit.index),
        definition: about('The module that it is an instance of.', optional(kit.identifier)),
        parameters: optional(argumentsOf(scope, scope.named)),
        span: kit.span,
      }),
  );
}

function checkBlocks(blocks: readonly Block[], walk: Walk): void {
  const depths: number[] = [];
  blocks.forEach(({ parent }, id) => {
    if (parent === undefined ? id > 0 : parent >= id)
      walk.fail('every block but the first has a parent, which comes before it', id, 'parent');
    depths.push(parent === undefined ? 0 : depths[parent]! + 1);
    if (depths[id]! > 2 * limits.nesting) walk.fail(`blocks are nested more than ${2 * limits.nesting} deep`, id);
  });
}

function overlayOf(scope: Scope): Codec<Overlay> {
  const { kit } = scope;
  const overlay = kit.define('Overlay', 'A name for what lies in memories, for watching and setting it.', () =>
    record<Overlay>({
      localName: localName(kit),
      block: scope.block,
      shape: kit.shape,
      words: about('The numbers of its words, if it has several.', optional(kit.range)),
      values: about('Its words from the left. With a stride, only the first.', list(scope.expr, 1)),
      stride: about('The addresses from one word to the next, or 0.', kit.index),
    }),
  );
  return checked(overlay, ({ shape, words, values, stride }, walk) => {
    const count = words && !stride ? rangeLength(words) : 1;
    if (values.length !== count) walk.fail(`expected ${count}, but found ${values.length}`, 'values');
    values.forEach(({ width }, at) => requireWidth(width, shapeWidth(shape), walk, 'values', at));
  });
}

function elementOf(scope: Scope): Codec<Element> {
  const { kit } = scope;
  const element = kit.define(
    'Element',
    'A black box. Its outputs are inputs of the design, and its inputs are outputs.',
    () =>
      record<Element>({
        name: kit.identifier,
        block: scope.block,
        isModule: about('It takes the place of a module, and "block" is that call.', flag()),
        outputs: list(scope.facility('input')),
        inputs: list(scope.facility()),
        outputPins: argumentsOf(scope, scope.expr),
        inputPins: argumentsOf(scope, scope.expr),
      }),
  );
  return checked(element, ({ outputs, outputPins }, walk) => {
    const own = new Set(outputs);
    outputPins.forEach(({ value }, at) => {
      if (!asRefs(value)?.every(({ facility }) => own.has(facility)))
        walk.fail("an output pin is bits of the element's outputs", 'outputPins', at, 'value');
    });
  });
}

/** What holds among the tables. */
export function checkDeclarations({ facilities, blocks, aliases, outputs }: Declarations, walk: Walk): void {
  facilities.forEach(({ block }, id) => requireIndex('block', block, blocks.length, walk, 'facilities', id, 'block'));
  walk.distinct(facilities, ({ name }) => name, 'name', 'facilities');
  walk.distinct(aliases, ({ name }) => name, 'name', 'aliases');
  walk.distinct(outputs, ({ name }) => name, 'name', 'outputs');
  const ids = new Map(facilities.map(({ name }, id) => [name, id]));
  aliases.forEach(({ name }, at) => {
    if (ids.has(name)) walk.fail(`${name} is the name of a facility`, 'aliases', at, 'name');
  });
  outputs.forEach(({ name, value }, at) => {
    const id = ids.get(name);
    if (id !== undefined && !(value.op === 'ref' && value.facility === id && value.width === facilities[id]!.width))
      walk.fail(`${name} is the name of a facility, so its value must be all of that`, 'outputs', at, 'value');
  });
}
