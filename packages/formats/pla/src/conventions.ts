import { type Conventions, DATA } from '@decksmith/source';

/** A dash may stand for one, two or three don't-cares. The widths of the rows decide. */
export const TABLE: Conventions = {
  ...DATA,
  guesses: [
    { '–': '-', '—': '--' },
    { '–': '--', '—': '---' },
    { '–': '-', '—': '-' },
    { '–': '--', '—': '--' },
  ],
  verbatim: /#.*/g,
};

/** No field needs a sign, and the file's checksum counts those of its title. */
export const FUSES: Conventions = { ...DATA, verbatim: /[^]+/g };

/** A line may start with its pin's number. */
export const PINS: Conventions = { ...DATA, opening: false };
