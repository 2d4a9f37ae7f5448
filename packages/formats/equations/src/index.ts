export { listLeftOut } from './left-out.ts';
export { type ListingOptions, writeListing } from './listing.ts';
export type { Notation } from './notation.ts';
