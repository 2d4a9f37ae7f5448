/** Declarations and connections. */
import { bitLength } from '@decksmith/ir';
import { type DiagnosticList, fail, limits, plural, type Span } from '@decksmith/source';
import { quote, within } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Bits, StatementOf } from '../syntax.ts';
import { type Dictionary, nounOf } from './dictionary.ts';
import { type Device, DEVICE_BITS, type DeviceType, isMemory, type Port, portOf, type Wire } from './model.ts';

const MOST_PORTS = 1024;

export function newDevice(name: string, type: DeviceType, span: Span, more: Partial<Device> = {}): Device {
  const empty = { ports: new Map<string, Port>(), outputs: [], raised: [], contents: new Map<number, bigint>() };
  return { kind: 'device', name, type, span, width: 0, size: 1, isTwoState: false, ...empty, ...more };
}

export function deviceOf({ word, name, state, size }: StatementOf<'device'>): Device {
  const [, bits = '0', type] = /^(?:(\d+)\.BIT\.)?(.*)/.exec(word.text)!;
  const isTwoState = state?.text === '2.STATE';
  if (isTwoState && !['REGISTER', 'POINTER', 'ALU', 'MUX'].includes(type!)) {
    fail('bad-declaration', state.span, `${word.text} cannot be 2.STATE`, {
      hint: 'only a REGISTER, a POINTER, an ALU or a MUX can',
    });
  }
  const [most, what] = type === 'MUX' ? [MOST_PORTS, 'ports'] : [limits.memoryWords, 'words'];
  const count = size ? within(size, 1, most, `the number of ${what}`) : 1;
  return newDevice(name.text, type as DeviceType, name.span, { isTwoState, width: Number(bits), size: count });
}

export function rangeOf({ low, high }: Bits, bits: number, owner: string): { low: number; width: number } {
  for (const end of [low, high]) within(end, 0, bits - 1, `a bit of ${owner}`);
  if (low.value <= high.value) return { low: low.value, width: high.value - low.value + 1 };
  fail('out-of-range', low.span, 'a field goes from its low bit to its high one', {
    hint: `write << ${high.text} :: ${low.text} >>; to reverse bits, connect them one by one`,
  });
}

export const bitsOf = (device: Device): number => (isMemory(device) ? device.width : DEVICE_BITS);

/** A multiplexer's ports may count from 0 or from 1, since the figure that tells is lost. */
export function muxPort(device: Device, token: Token): Port {
  const [, digits] = /^PORT\.?(\d+)$/.exec(token.text) ?? [];
  if (token.type !== 'number' && !digits)
    fail('bad-reference', token.span, `${device.name} has no port ${quote(token)}`, {
      hint: "a MUX's ports have numbers",
    });
  const [least, most] = [+device.ports.has(`port${device.size}`), device.size - +device.ports.has('port0')];
  const hint = `${device.name} has ${plural(device.size, 'port')}, which count either from 0 or from 1`;
  return portOf(
    device,
    `port${within(digits ? { ...token, value: Number(digits) } : token, least, most, 'the port', hint)}`,
  );
}

const TWO_PORTS = { PORTA: 'a', PORTB: 'b' };
/** By the word that selects each. The main input has none. */
const PORTS: Readonly<Partial<Record<DeviceType, Readonly<Record<string, string>>>>> = {
  ...{ ALU: TWO_PORTS, ADDER: TWO_PORTS, COMPARATOR: TWO_PORTS },
  ...{ MEM: { '': 'in', MAR: 'mar' }, PROM: { MAR: 'mar' }, MUX: {} },
};

function targetPort(device: Device, { target, port }: StatementOf<'wire'>): Port {
  if (device.type === 'MUX' && port) return muxPort(device, port);
  const ports = PORTS[device.type] ?? { '': 'in' };
  const key = ports[port?.text ?? ''];
  if (key) return portOf(device, key);
  const forms = device.type === 'MUX' ? ['PORT 1'] : Object.keys(ports);
  const problem = port ? `has no port ${quote(port)}` : 'needs the name of a port';
  fail('bad-target', (port ?? target).span, `${device.name} is ${nounOf(device)}, which ${problem}`, {
    hint: `write ${forms.map((form) => `!! ${device.name} ${form}`.trim()).join(' or ')}`,
  });
}

export function connect(statement: StatementOf<'wire'>, dictionary: Dictionary, diagnostics: DiagnosticList): void {
  const { target, targetBits, sourceBits } = statement;
  const { text, span } = statement.source;
  const device = dictionary.find(target, 'device');
  const port = targetPort(device, statement);
  const source = text === 'GND' ? 0 : text === 'VCC' ? 1 : dictionary.find(statement.source, 'device');
  const isAddress = port === device.ports.get('mar');
  const room = isAddress ? DEVICE_BITS : bitsOf(device);
  const offered = typeof source === 'number' ? DEVICE_BITS : bitsOf(source);
  const to = targetBits && rangeOf(targetBits, room, device.name);
  const from = sourceBits && rangeOf(sourceBits, offered, text);
  const width = to?.width ?? from?.width ?? Math.min(room, offered);
  const given = from?.width ?? Math.min(width, offered);
  if (width > room || (given !== width && typeof source !== 'number')) {
    fail(
      'width-mismatch',
      span,
      `${text} gives ${plural(given, 'bit')}, but ${device.name} takes ${Math.min(width, room)}`,
      {
        hint: 'the two fields must be of one size',
      },
    );
  }
  const wire: Wire = { source, from: from?.low ?? 0, to: to?.low ?? 0, width, span: target.span };
  if (device.type === 'BUS' && typeof source !== 'number') {
    if (source.type === 'BUS' || source.isTwoState) {
      const noun = source.isTwoState ? '2.STATE' : 'a bus';
      fail('bad-reference', span, `${text} is ${noun}, so it cannot be enabled onto the bus ${device.name}`, {
        hint: `${source.isTwoState ? 'declare it 3.STATE, or ' : ''}put a DRIVER between them`,
      });
    }
    source.outputs.push({ bus: device, wire });
  }
  if (device.type === 'BUS' && source === 1) device.raised.push(wire);
  if (isAddress && source !== 0 && wire.to < byteBits(device)) {
    diagnostics.warn(
      'byte-address',
      target.span,
      `${device.name} is addressed by bytes, so bit ${wire.to} of its MAR selects no word`,
      {
        hint: `connect the number of a word from bit ${byteBits(device)} up`,
      },
    );
  }
  port.wires.push(wire);
}

/** The low bits of a memory's address, which count the bytes within a word. */
export const byteBits = ({ width }: Device): number => Math.log2(width / 8);

/** Gives each device the bits up to the highest that is wired, tested or set. No lower bit depends on a higher one. */
export function settleWidths(dictionary: Dictionary): void {
  const devices = dictionary.all('device');
  const reach = new Map<Device, number>();
  const note = (device: Device, bits: number): void => void reach.set(device, Math.max(bits, reach.get(device) ?? 0));
  const topOf = ({ wires }: Port): number => wires.reduce((top, { to, width }) => Math.max(top, to + width), 0);
  for (const { device, bit } of dictionary.all('bit')) note(device, bit + 1);
  for (const device of devices) {
    for (const port of device.ports.values()) {
      note(device, topOf(port));
      for (const { source, from, width } of port.wires) if (typeof source !== 'number') note(source, from + width);
    }
  }
  for (const device of devices) {
    const ports = [...device.ports.values()];
    const driven = Math.max(0, ...ports.map(topOf));
    if (device.type === 'COMPARATOR') device.width = 1;
    else if (device.type === 'BUS' && driven) device.width = driven;
    else if (!isMemory(device))
      device.width = Math.max(reach.get(device) ?? DEVICE_BITS, bitLength(device.contents.get(0) ?? 0n));
    for (const [key, port] of device.ports)
      port.width =
        key === 'mar' || device.type === 'COMPARATOR'
          ? Math.max(1, key === 'mar' ? topOf(port) : driven)
          : device.width;
  }
}
