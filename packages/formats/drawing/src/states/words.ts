/** Conditions in the deck's names, with the signs of C and Verilog, which a reader of any deck knows. */
import {
  asDifference,
  bitSubscripts,
  type Expr,
  type Facility,
  isZero,
  labelOf,
  operandsOf,
  type Ref,
} from '@decksmith/ir';

const LEVEL = { choice: 0, or: 1, and: 2, comparison: 3, sum: 4, primary: 5 };
const SIGNS = { and: '&', or: '|', xor: '^' };

/** An expression may share its parts, and its text would then grow without bound. */
const MOST_OPERATIONS = 400;

export function wordsFor(whole: Expr, facilities: readonly Facility[]): string {
  let budget = MOST_OPERATIONS;
  const write = (expr: Expr, least: number): string => {
    if (budget-- <= 0) return '…';
    const [text, level] = spell(expr);
    return level < least ? `(${text})` : text;
  };
  const list = (exprs: readonly Expr[], sign: string, least: number): string =>
    exprs
      .slice(0, Math.max(1, budget + 1))
      .map((one) => write(one, least))
      .join(sign);
  const compare = (left: Expr, sign: string, right: Expr): [string, number] => [
    `${write(left, LEVEL.sum)} ${sign} ${write(right, LEVEL.sum)}`,
    LEVEL.comparison,
  ];

  function spell(expr: Expr): [string, number] {
    switch (expr.op) {
      case 'const':
        return [`${expr.value}`, LEVEL.primary];
      case 'ref':
        return [nameOf(expr, facilities[expr.facility]!), LEVEL.primary];
      case 'read': {
        const memory = facilities[expr.memory]!;
        return [`${labelOf(memory)}[${write(expr.address, 0)}]${subscriptsOf(expr, memory)}`, LEVEL.primary];
      }
      case 'not': {
        const { operand } = expr;
        const [difference, order] = [asDifference(expr), asLess(operand)];
        if (difference)
          return [`${write(difference.left, LEVEL.sum)} - ${write(difference.right, LEVEL.primary)}`, LEVEL.sum];
        if (order) return compare(order[0], '>=', order[1]);
        if (operand.op === 'equal') return compare(operand.left, '!=', operand.right);
        return [`${expr.width > 1 ? '~' : '!'}${write(operand, LEVEL.primary)}`, LEVEL.primary];
      }
      case 'and':
      case 'or':
      case 'xor': {
        const among = asAmong(expr);
        if (among) return [`${write(among.subject, LEVEL.sum)} in {${list(among.values, ', ', 0)}}`, LEVEL.comparison];
        const isLogical = expr.width === 1 && expr.op !== 'xor';
        const least = !isLogical ? LEVEL.sum : expr.op === 'and' ? LEVEL.comparison : LEVEL.and;
        return [list(expr.operands, ` ${SIGNS[expr.op]} `, least), expr.op === 'and' ? LEVEL.and : LEVEL.or];
      }
      case 'reduce':
        return [`${SIGNS[expr.gate]}(${write(expr.operand, 0)})`, LEVEL.sum];
      case 'equal':
        return compare(expr.left, '==', expr.right);
      case 'add': {
        const { left, right, low, width } = expr;
        const order = asLess(expr);
        if (order) return compare(order[0], '<', order[1]);
        const sum = `${write(left, LEVEL.sum)} + ${write(right, LEVEL.primary)}`;
        return low ? [`(${sum})[${width > 1 ? `${low + width - 1}:` : ''}${low}]`, LEVEL.primary] : [sum, LEVEL.sum];
      }
      case 'concat': {
        const bare = withoutZeros(expr);
        if (bare && bare.op !== 'not' && bare.op !== 'add') return spell(bare);
        const parts = expr.parts.map((part) => (part.op === 'const' ? `${part.width}'d${part.value}` : write(part, 0)));
        return [`{${parts.join(', ')}}`, LEVEL.primary];
      }
      case 'fan':
        return [`{${expr.width}{${write(expr.operand, 0)}}}`, LEVEL.primary];
      case 'mux':
        return [
          `${write(expr.condition, LEVEL.or)} ? ${list([expr.then, expr.otherwise], ' : ', LEVEL.or)}`,
          LEVEL.choice,
        ];
    }
  }
  return write(whole, 0);
}

const withoutZeros = (expr: Expr): Expr | undefined =>
  expr.op === 'concat' && expr.parts.length === 2 && isZero(expr.parts[0]!) ? expr.parts[1] : undefined;

/** The form that `isAmong` gives. */
function asAmong(expr: Expr): { subject: Expr; values: Expr[] } | undefined {
  const tests = expr.op === 'or' ? expr.operands.filter((one) => one.op === 'equal') : [];
  const subject = tests[0]?.left;
  if (!subject || tests.length < operandsOf(expr).length || tests.some(({ left }) => left !== subject))
    return undefined;
  return { subject, values: tests.map(({ right }) => right) };
}

/** The operands of the form that `less` gives. */
function asLess(expr: Expr): [Expr, Expr] | undefined {
  if (expr.op !== 'add' || expr.width !== 1 || expr.low === 0) return undefined;
  const narrowed = (operand: Expr): Expr | undefined => {
    if (operand.op === 'const') return operand.value >> BigInt(expr.low) ? undefined : operand;
    if (operand.op !== 'concat' || !isZero(operand.parts[0]!)) return undefined;
    return withoutZeros(operand) ?? operand;
  };
  const [left, right] = [narrowed(expr.left), narrowed(expr.right)];
  if (!left || !right) return undefined;
  if (left.op === 'const') return [{ ...left, value: left.value ^ ((1n << BigInt(expr.low)) - 1n) }, right];
  return left.op === 'not' && left.width === expr.low ? [left.operand, right] : undefined;
}

const nameOf = (ref: Ref, facility: Facility): string => labelOf(facility) + subscriptsOf(ref, facility);

function subscriptsOf({ low, width }: Pick<Ref, 'low' | 'width'>, { shape, width: whole }: Facility): string {
  if (width === whole) return '';
  const [first, last] = [low + width - 1, low].map((offset) => bitSubscripts(shape, offset).join());
  return `[${first!}${width > 1 ? `:${last!}` : ''}]`;
}
