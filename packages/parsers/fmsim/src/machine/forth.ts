/** What can be told of FORTH without running it. */
import { type DiagnosticList, fail } from '@decksmith/source';
import { quote } from '../errors.ts';
import type { Token } from '../lexer.ts';
import type { Definition } from '../syntax.ts';
import { type Dictionary, nounOf } from './dictionary.ts';
import { type Device, isRegister, type Outside } from './model.ts';

/** The words that only pass a character, as a double word, between a device and the console. */
const TRANSFER = new Set('READ RD WTREG WT EMIT KEY ?TERMINAL KEY? IF ELSE THEN DROP 0 S>D D>S'.split(' '));

/** The report's listing reaches a device from FORTH by READ and WTREG, and its commands do by RD and WT. */
export function outsideOf(body: readonly Token[], dictionary: Dictionary): Outside {
  const [reads, writes] = [new Set<Device>(), new Set<Device>()];
  body.forEach((token, at) => {
    const device = dictionary.peek(token.text);
    const verb = body[at - 1]?.text;
    if (verb === 'WTREG' || verb === 'WT') {
      const target = dictionary.find(token, 'device');
      if (!isRegister(target))
        fail('bad-target', token.span, `${target.name} is ${nounOf(target)}`, {
          hint: 'a code group can write only a register',
        });
      writes.add(target);
    } else if (device?.kind === 'device' && (verb === 'READ' || verb === 'RD')) reads.add(device);
    else if (device?.kind === 'device') {
      fail('unsupported', token.span, `what this FORTH does with ${device.name} cannot be told`, {
        hint: `write READ ${device.name} to give its value to the outside, or WTREG ${device.name} to load it from there`,
      });
    }
  });
  const has = (word: string): boolean => body.some(({ text }) => text === word);
  return { reads: [...reads], writes: [...writes], prints: has('EMIT'), takesKey: has('KEY') };
}

/** Points out the FORTH whose work is lost. A definition that a code group calls is named there. */
export function warnOfForth(
  definitions: readonly Definition[],
  dictionary: Dictionary,
  diagnostics: DiagnosticList,
): void {
  const isComputation = ({ text }: Token): boolean => !TRANSFER.has(text) && dictionary.peek(text)?.kind !== 'device';
  const called = new Set<string>();
  for (const { name, isGroup, body } of definitions.toReversed()) {
    const isCalled = called.has(name.text);
    if (isGroup || isCalled) for (const { text } of body) called.add(text);
    const entry = dictionary.peek(name.text);
    const lost = entry?.kind === 'group' && entry.outside ? body.find(isComputation) : undefined;
    if (lost) {
      diagnostics.warn(
        'ignored-forth',
        lost.span,
        `${quote(lost)} is FORTH, which is not run; ${quote(name)} is only a strobe`,
        {
          hint: 'values pass unchanged between its devices and the outside; compute with micro-operations',
        },
      );
    }
    if (entry?.kind !== 'forth') continue;
    const device = isCalled ? body.find(({ text }) => dictionary.peek(text)?.kind === 'device') : undefined;
    if (device) {
      diagnostics.error('unsupported', device.span, `what this FORTH does with ${device.text} cannot be told`, {
        hint: 'move READ or WTREG into the code group itself',
      });
    } else if (!isCalled && name.text !== 'READ' && name.text !== 'WTREG') {
      diagnostics.warn('ignored-forth', name.span, `${quote(name)} is defined in FORTH, which is not run`, {
        hint: 'remove it, or put CODE.GROUP before its colon to make it a strobe',
      });
    }
  }
}
