export { partitionIntoArrays } from './partition.ts';
