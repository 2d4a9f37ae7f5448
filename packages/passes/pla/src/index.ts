export { pinName, tableOfChip } from './chip-table.ts';
export { divideAtControl, type Division } from './control.ts';
export { partitionIntoArrays, type PartitionOptions } from './partition.ts';
export { prepareTable, refuseComplement, withReset } from './tables.ts';
