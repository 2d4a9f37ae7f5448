/** Equations in the notation of CUPL: `!` for NOT, `&` for AND and `#` for OR. */
import { NameTable, plainName } from '@decksmith/ir';
import { type Chip, columnsOf, type Cover, ONE, type Table } from '@decksmith/logic';
import { printable } from '@decksmith/source';

/** Signals and their sums. Input k of every cover is signal k. */
export interface SumSheet {
  readonly name: string;
  readonly remarks: readonly string[];
  /** CUPL's name for the part. */
  readonly device: string;
  /** Those without a name are not used. */
  readonly signals: readonly (
    { readonly name: string; readonly pin?: number; readonly inverted?: boolean } | undefined
  )[];
  readonly sums: readonly {
    readonly signal: number;
    readonly extension: '' | '.d' | '.oe' | '.ar' | '.sp';
    readonly cover: Cover;
    readonly output: number;
  }[];
}

const RESERVED =
  'APPEND ASSEMBLY ASSY COMPANY CONDITION DATE DEFAULT DESIGNER DEVICE ELSE FIELD FLD FORMAT FUNCTION FUSE GND GROUP IF ' +
  'JUMP LOC LOCATION MACRO MIN NAME NEXT NODE OUT PARTNO PIN PINNODE PRESENT PROPERTY REV REVISION SEQUENCE SEQUENCED ' +
  'SEQUENCEJK SEQUENCERS SEQUENCET TABLE VCC';
/** CUPL reads 31 characters of a name, and a few are kept for making it unique. */
const LONGEST_NAME = 24;

/** @param nameOf The name of the signal on a pin. */
export function chipSheet(
  name: string,
  { device, mode, cells, sums, enables, controls }: Chip,
  nameOf: (pin: number) => string,
  remarks: readonly string[],
): SumSheet {
  const read = new Set(
    [sums, enables, controls].flatMap((cover) => cover.indices().flatMap((cube) => cover.boundInputs(cube))),
  );
  const hasRegisters = cells.some(({ registered }) => registered);
  const signals = Array.from({ length: device.pins }, (_, signal): SumSheet['signals'][number] => {
    const pin = signal + 1;
    const cell = cells.find((other) => other.pin === pin);
    if (cell || read.has(signal)) return { name: nameOf(pin), pin, inverted: cell?.inverted ?? false };
    if (hasRegisters && (pin === mode.clock || pin === mode.enable))
      return { name: pin === mode.clock ? 'clk' : 'oe_n', pin };
    return undefined;
  });
  return {
    name,
    remarks,
    device: mode.mnemonic ?? 'virtual',
    signals,
    sums: cells.flatMap(({ pin, registered }, output): SumSheet['sums'] => {
      const signal = pin - 1;
      const isAlways = enables.cubesOf(output).length > 0 && columnsOf(enables, output).length === 0;
      const shared = (['.ar', '.sp'] as const).map((extension, control) => ({
        signal,
        extension,
        cover: controls,
        output: control,
      }));
      return [
        { signal, extension: registered ? '.d' : '', cover: sums, output },
        ...(isAlways ? [] : [{ signal, extension: '.oe' as const, cover: enables, output }]),
        ...(registered && device.polarity === 'after' ? shared : []),
      ];
    }),
  };
}

/** @param inverted The outputs whose complement the cover gives. */
export function tableSheet(
  table: Table,
  cover: Cover,
  inverted: readonly boolean[],
  remarks: readonly string[],
): SumSheet {
  const signals: { name: string; inverted?: boolean }[] = table.inputs.map((name) => ({ name }));
  const held = new Map(table.registers.map(({ input, output }) => [output, input]));
  const sums = table.outputs.map((name, output) => {
    const signal = held.get(output) ?? signals.push({ name }) - 1;
    signals[signal]!.inverted = inverted[output]!;
    return { signal, extension: held.has(output) ? ('.d' as const) : ('' as const), cover, output };
  });
  const start = table.registers.map(({ input, initial }) => `${table.inputs[input]!} = ${+initial}`);
  return {
    name: table.name,
    remarks: [...remarks, ...(start.length ? [`At the start, ${start.join(', ')}.`] : [])],
    device: 'virtual',
    signals,
    sums,
  };
}

/** The equations alone, on the levels of the pins: `!X = ...` says that X is low when the sum is true. */
export function listSums(sheet: SumSheet): string {
  const names = legalNames(sheet.signals.map((signal) => signal?.name));
  const left = ({ signal, extension }: SumSheet['sums'][number]): string =>
    `${sheet.signals[signal]!.inverted && extension.length < 3 ? '!' : ''}${names[signal]!}${extension}`;
  const shown = sheet.sums.filter(
    ({ extension, cover, output }) => !/ar|sp/.test(extension) || cover.cubesOf(output).length > 0,
  );
  return [
    ...comments(sheet),
    ...shown.map((sum) => equation(left(sum), sum, (signal, level) => `${level ? '' : '!'}${names[signal]!}`)),
    '',
  ].join('\n');
}

/**
 * A source file. An inverted output is declared active low under a name that ends in `_n`, since that is what makes the
 * compiler use the polarity fuse and keep the terms as they are.
 */
export function writeCupl(sheet: SumSheet): string {
  const { signals, sums } = sheet;
  const names = legalNames(signals.map((signal) => signal && (signal.inverted ? `${signal.name}_n` : signal.name)));
  const head = {
    Name: legalNames([sheet.name])[0]!,
    PartNo: '00',
    Date: '',
    Revision: '01',
    Designer: '',
    Company: '',
    Assembly: '',
    Location: '',
    Device: sheet.device,
  };
  const literal = (signal: number, level: boolean): string =>
    `${level === (signals[signal]!.inverted ?? false) ? '!' : ''}${names[signal]!}`;
  return [
    ...Object.entries(head).map(([key, value]) => `${key.padEnd(9)}${value} ;`),
    '',
    ...comments(sheet),
    ...signals.flatMap((signal, at) => (signal ? `PIN ${signal.pin ?? ''} = ${literal(at, true)};` : [])),
    '',
    ...sums.map((sum) => equation(names[sum.signal]! + sum.extension, sum, literal)),
    '',
  ]
    .join('\n')
    .replaceAll('\n', '\r\n');
}

function comments({ remarks }: SumSheet): string[] {
  return remarks.length
    ? [...remarks.map((remark) => `/* ${printable(remark).replace(/[^ -~]|\*(?=\/)|(?<=\/)\*/g, '_')} */`), '']
    : [];
}

function equation(
  left: string,
  { cover, output }: SumSheet['sums'][number],
  literal: (signal: number, level: boolean) => string,
): string {
  const terms = cover.cubesOf(output).map(
    (cube) =>
      cover
        .boundInputs(cube)
        .map((input) => literal(input, cover.input(cube, input) === ONE))
        .join(' & ') || "'b'1",
  );
  return `${left} = ${terms.join(`\n${' '.repeat(left.length)} # `) || "'b'0"};`;
}

/** `A[3]` becomes `A3`. Names differ by more than their case, since the fitters behind CUPL ignore it. */
function legalNames(names: readonly (string | undefined)[]): (string | undefined)[] {
  const taken = new NameTable(RESERVED.split(' '));
  return names.map((name) => {
    if (name === undefined) return undefined;
    const plain = plainName(name.replace(/(?<=\D)[[<(](\d+)[\]>)]/g, '$1'), 's');
    return taken.claimInAnyCase(plain.replace(/^_/, 's_').slice(0, LONGEST_NAME));
  });
}
