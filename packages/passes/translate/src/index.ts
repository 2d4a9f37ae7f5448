export { PASS_TITLES, translate, translateThrough } from './translate.ts';
