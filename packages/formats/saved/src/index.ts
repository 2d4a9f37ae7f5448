export { faultOf } from './fault.ts';
export { loadStage, looksSaved } from './load.ts';
export { saveStage } from './save.ts';
