export { mapToCells } from './map.ts';
