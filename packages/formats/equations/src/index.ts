export type { Notation } from './expression.ts';
export { type ListingOptions, writeListing } from './listing.ts';
