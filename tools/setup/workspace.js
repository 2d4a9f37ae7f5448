// Sets up the workspace with nothing but Node and npm. It must import no package, since none is installed yet.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));
export const manifest = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8'));

/** Runs a command in the root. If it fails, shows any output that was held back and exits with its status. */
export function run(command, args, options = {}) {
  const { status, error, stdout, stderr } = spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options });
  if (error) console.error(`cannot run ${command}: ${error.message}`);
  if (status === 0) return;
  process.stderr.write(`${stdout ?? ''}${stderr ?? ''}`);
  process.exit(status ?? 1);
}

/**
 * Installs the packages and builds. npx supplies the pinned pnpm, and puts it on the PATH, where turbo looks.
 * @param forUser It is a clone that npm will pack and delete, which needs no tests, no linters and no cache.
 */
export function installAndBuild({ forUser = false } = {}) {
  // npm passes its own settings on to scripts, and these would redirect or thin out the install.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^npm_config_(global|location|prefix|omit|include|dry.run)$/i.test(name),
  );
  const env = {
    ...Object.fromEntries(inherited),
    DECKSMITH_SETTING_UP: '1',
    TURBO_TELEMETRY_DISABLED: '1',
    NODE_ENV: 'development',
  };
  const install = 'pnpm install --frozen-lockfile --reporter=append-only --config.confirmModulesPurge=false';
  const script = forUser
    ? `${install} --prod && node tools/build/generate.js && node tools/build/bundle.js`
    : `${install} && pnpm --silent build`;
  const windows = process.platform === 'win32';
  const args = ['--yes', '--package', manifest.packageManager, '--call', windows ? `"${script}"` : script];
  // Progress goes to standard error, since `npm pack` prints its result on standard output.
  console.error('Installing and building...');
  run('npx', args, { env, shell: windows, stdio: ['ignore', 'pipe', 'pipe'] });
}
