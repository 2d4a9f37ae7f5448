// Compiles the nearley grammars of the package in the current folder to src/generated/.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const nearleyc = createRequire(import.meta.url).resolve('nearley/bin/nearleyc.js');

mkdirSync('src/generated', { recursive: true });
for (const file of readdirSync('src').filter((name) => name.endsWith('.ne'))) {
  const code = execFileSync(process.execPath, [nearleyc, `src/${file}`], { encoding: 'utf8' });
  // nearley's output is not strictly typed. The actions that it calls are.
  writeFileSync(`src/generated/${file.replace(/\.ne$/, '.ts')}`, `// @ts-nocheck\n${code}`);
}
