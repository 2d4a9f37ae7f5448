export { writeBlif } from './blif.ts';
export { writeCadatTables } from './cadat-tables.ts';
export { writeRtl } from './verilog/rtl.ts';
export { writeStructural } from './verilog/structural.ts';
