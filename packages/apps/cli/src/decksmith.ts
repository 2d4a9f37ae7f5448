import { READ_MODULE } from './build/config/load.ts';
import { BUILD_TARGET } from './build/target.ts';
import { main } from './main.ts';
import { MINIMIZE } from './minimize-task.ts';
import { processTerminal } from './terminal.ts';
import { serve, WORKER } from './threads.ts';

/** The launcher's own path. */
declare const __filename: string;

const args = process.argv.slice(2);
if (args[0] === WORKER) void serve([MINIMIZE, BUILD_TARGET, READ_MODULE]);
else void Promise.resolve(main(args, processTerminal, __filename)).then((status) => (process.exitCode = status));
