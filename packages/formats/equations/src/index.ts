export type { Notation } from './expression.ts';
export { listLeftOut } from './left-out.ts';
export { type ListingOptions, writeListing } from './listing.ts';
