export { IMPORT_FORMATS, type ImportFormat, importFormatOf } from './formats.ts';
export { importNetlist, type ImportOptions } from './import.ts';
