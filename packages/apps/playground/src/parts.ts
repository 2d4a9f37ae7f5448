/** What the build takes from the toolchain for the page. */
import { DEVICES } from '@decksmith/format-pla';
import { BUILT_IN, inputFormatsOf } from '@decksmith/pipeline/internal';

export { SCRIPT, STYLE } from '@decksmith/report/internal';
export const formats = (): string[] => inputFormatsOf(BUILT_IN);
export const devices = (): string[] => DEVICES.map(({ name }) => name);
