export { FacilityTable } from './table.ts';
export { PASS_TITLES, translate, translateThrough } from './translate.ts';
