export { bitBlast, type BlastOptions } from './blast.ts';
