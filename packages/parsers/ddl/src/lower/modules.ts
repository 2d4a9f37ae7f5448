/** A module call copies the module's text, with its symbolic parameters replaced, into a block of its own. */
import { type Argument, asRefs, type FacilityId } from '@decksmith/ir';
import { DiagnosticError, didYouMean, fail } from '@decksmith/source';
import { assignDollars, type Parameter, splitParameters, substitute } from '../dollars.ts';
import { endOf, type Token, upper } from '../lexer.ts';
import { type Outline, tokensOf } from '../outline.ts';
import { collectOperators, itemOf, parse } from '../parse.ts';
import { grouped } from '../precedence.ts';
import type { Expression, Head, Reference } from '../syntax.ts';
import { argumentsOf, pinsOf } from './arguments.ts';
import { declareMembers } from './blocks.ts';
import { type DeckState, type PendingBlock, pendingBlock } from './deck-state.ts';
import { leastSizeOf } from './module-size.ts';
import { declaredShape } from './numbers.ts';
import { Scope } from './scope.ts';
import { outermostSite } from './site.ts';

const MOST_NESTED = 100;
const PARAMETER_HINT = 'write <MO> NAME: condition: operations $A=value, B=value$.';

export function declareModuleCall({ tokens, tag }: Outline, caller: PendingBlock, deck: DeckState): void {
  const { library, builder } = deck;
  const parts = splitParameters(tokens);
  if (!parts) fail('syntax', endOf(tokens.at(-1)!), 'the parameters have no closing $', { hint: PARAMETER_HINT });
  // The call's head is inserted into the module, so it sees the module's names.
  const depth = library.active.length + 1;
  const inserted = parts.head.map((token) => ({ ...token, depth }));
  const head = parseHead(assignDollars(inserted, deck.operators), tag);
  const name = upper(head.name.name);
  if (head.name.lists.length)
    fail('syntax', head.name.span, "a module's name has no subscripts", { hint: PARAMETER_HINT });

  const [io, ...members] = copyOf(definitionOf(head.name, deck), parts.parameters, head.name, deck);
  const parameters: Argument[] = [];
  const { span } = head.name;
  const id = builder.addBlock({ kind: 'module', name, parent: caller.scope.block, definition: name, parameters, span });
  const block = pendingBlock(new Scope(id, caller.scope, { span, message: `in this call of module ${name}` }));
  const pins = parse('inputOutput', itemOf(assignDollars(io!.tokens, deck.operators), io!.tag));
  const [outputs, inputs] = [namesAmong(pins.outputs), namesAmong(pins.inputs)];
  const outside = (pin: Reference): Token => ({ ...pin.name, depth: Math.min(pin.name.depth ?? 0, depth - 1) });
  const { scope } = block;
  for (const pin of [...outputs, ...inputs]) {
    if (!caller.scope.find(outside(pin)))
      scope.exports.set(upper(pin.name), { inside: pin.name, outside: outside(pin) });
  }

  library.called.add(name);
  const isBlackBox = deck.blackBoxes.has(name);
  if (!isBlackBox) {
    caller.children.push(block);
    library.active.push(name);
    collectOperators(members, deck.operators);
    declareMembers(members, block, deck);
    library.active.pop();
    insertHead(head, block, deck);
  }

  for (const pin of [...outputs, ...inputs]) {
    if (!caller.scope.find(outside(pin)))
      deck.declare(pin.name, declaredShape(pin, deck.siteIn(scope)), { kind: 'terminal' }, scope);
    if (!scope.own(pin.name) || block.links.some((link) => upper(link.source) === upper(pin.name))) continue;
    const outward = outputs.includes(pin);
    const inside = { ...pin.name, depth };
    block.links.push({ target: outward ? outside(pin) : inside, source: outward ? inside : outside(pin), outward });
  }
  const [outputPins, inputPins]: [Argument[], Argument[]] = [[], []];
  deck.lastSteps.push((context) => {
    const site = outermostSite(context, scope);
    parameters.push(...argumentsOf(parts.parameters, head.condition ?? conditionAlone(head)[0], site, deck.operators));
    if (!isBlackBox) return;
    outputPins.push(...pinsOf(pins.outputs, [], parameters, site));
    inputPins.push(...pinsOf(pins.inputs, outputPins, parameters, site));
  });
  if (isBlackBox) {
    const facilitiesOf = (pin: Reference): FacilityId[] => {
      const meaning = caller.scope.find(outside(pin));
      return meaning?.kind === 'bits' ? asRefs(meaning.value)!.map(({ facility }) => facility) : [];
    };
    builder.elements.push({
      name,
      block: id,
      isModule: true,
      outputs: outputs.flatMap(facilitiesOf),
      inputs: inputs.flatMap(facilitiesOf),
      outputPins,
      inputPins,
    });
  }
}

/** A condition with no operations after it needs no colon. */
function parseHead(tokens: readonly Token[], tag: Token): Head {
  try {
    return parse('blockHead', itemOf(tokens, tag));
  } catch (error) {
    const last = tokens.at(-1);
    if (!(error instanceof DiagnosticError) || !last) throw error;
    try {
      return parse('blockHead', itemOf([...tokens, { ...last, type: 'colon', text: ':' }], tag));
    } catch {
      throw error;
    }
  }
}

/** A parameter can put a constant or an expression in an `<IO>` list, where it declares nothing. */
function namesAmong(pins: readonly Expression[]): Reference[] {
  return pins.map(grouped).filter((pin) => pin.kind === 'reference');
}

/** The condition goes to each automaton of the module and each module that it calls, and the operations to the first automaton; with none, to the module. */
function insertHead(head: Head, module: PendingBlock, { builder }: DeckState): void {
  const automata = module.children.filter(({ automaton }) => automaton);
  const called = module.children.filter(({ scope }) => builder.blocks[scope.block]!.kind === 'module');
  if (!automata.length) return void module.heads.push(head);
  [...automata, ...called].forEach(({ heads }, index) =>
    heads.push(index === 0 ? head : { ...head, operations: conditionAlone(head) }),
  );
}

/** `NAME: P` has no second colon, so its condition was parsed as an operation. */
function conditionAlone({ condition, operations: [only, ...more] }: Head): Reference[] {
  return !condition && !more.length && only?.kind === 'reference' ? [only] : [];
}

function definitionOf({ name: token, span }: Reference, deck: DeckState): Outline {
  const { library, context } = deck;
  const name = upper(token);
  const { active } = library;
  if (active.includes(name)) {
    fail(
      'recursion',
      span,
      `module ${name} calls itself: ${[...active.slice(active.indexOf(name)), name].join(' -> ')}`,
      {
        hint: 'a module is copied where it is called, so it cannot contain itself',
      },
    );
  }
  if (active.length >= MOST_NESTED) fail('limit', span, `modules are nested more than ${MOST_NESTED} deep`);
  const definition = library.find(token);
  if (!definition) {
    fail('unknown-module', span, `no module ${name} is defined`, {
      hint:
        didYouMean(name, library.names) ?? `define it with <DM>, or name the library that has it with --module-path`,
    });
  }
  if (definition.members[0]?.kind !== 'IO') {
    fail('misplaced', (definition.members[0] ?? definition).tag.span, `module ${name} does not start with an <IO>`, {
      hint: 'write <IO> (outputs: inputs). after its name',
    });
  }
  context.foresee(leastSizeOf(definition, deck, MOST_NESTED), span);
  context.spend(tokensOf([definition]).length, span);
  return definition;
}

function copyOf(definition: Outline, parameters: readonly Parameter[], call: Reference, deck: DeckState): Outline[] {
  const values = new Map<string, Parameter>();
  for (const parameter of parameters) {
    const { name, value } = parameter;
    if (values.has(upper(name)))
      fail('duplicate-name', name.span, `${upper(name)} is given twice`, { hint: 'remove one' });
    if (!value.length) fail('syntax', name.span, `${upper(name)} has no value`, { hint: PARAMETER_HINT });
    values.set(upper(name), parameter);
  }
  const unused = new Set(parameters);
  const valueOf = (name: Token): Token[] => {
    const parameter = values.get(upper(name));
    if (!parameter) {
      fail('missing-parameter', call.span, `module ${upper(call.name)} needs a value for $${upper(name)}`, {
        related: [{ span: name.span, message: 'it is used here' }],
        hint: didYouMean(upper(name), values.keys()) ?? `add ${upper(name)}=value between the $ signs of the call`,
      });
    }
    unused.delete(parameter);
    deck.context.spend(parameter.value.length, call.span);
    return parameter.value;
  };
  const fill = (tokens: readonly Token[]): Token[] => substitute(tokens, deck.library.active.length + 1, valueOf);
  const copy = (outline: Outline): Outline => {
    // The `$` that opens the parameters of an inner call is not a parameter of this one.
    const own = outline.kind === 'MO' ? splitParameters(outline.tokens) : undefined;
    const tokens = own?.parameters.length ? refill(own, outline.tokens, fill) : fill(outline.tokens);
    return { ...outline, tokens, states: outline.states.map(fill), members: outline.members.map(copy) };
  };
  const members = definition.members.map(copy);
  for (const { name } of unused) {
    deck.diagnostics.warn(
      'unused-parameter',
      name.span,
      `module ${upper(call.name)} has no parameter $${upper(name)}`,
      {
        hint: 'remove it, or correct its name',
      },
    );
  }
  return members;
}

/** An inner call's tokens again, with the parameters of the outer one filled into its head and its values. */
function refill(
  { head, parameters }: { head: Token[]; parameters: Parameter[] },
  tokens: readonly Token[],
  fill: (tokens: readonly Token[]) => Token[],
): Token[] {
  const items = parameters.flatMap(({ name, value }, index): Token[] => [
    index ? { ...name, type: 'comma', text: ',' } : tokens[head.length]!,
    name,
    { ...name, type: 'equals', text: '=' },
    ...fill(value),
  ]);
  return [...fill(head), ...items, tokens.at(-1)!];
}
