// Builds dist/ when npm packs the product or installs it from git. A plain `pnpm install` needs nothing from here.
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { installAndBuild, manifest, root } from './workspace.js';

const { env } = process;
const inTemporaryClone = basename(root).startsWith('git-clone');
// To prepare a clone, npm first runs an install of its own in it, which calls this script too.
const isNested = env.DECKSMITH_SETTING_UP || (inTemporaryClone && env._PACOTE_NO_PREPARE_);

if (!isNested && (inTemporaryClone || ['pack', 'publish'].includes(env.npm_command))) {
  if (inTemporaryClone && env.npm_config_global === 'true') unlinkFromClone();
  installAndBuild({ forUser: inTemporaryClone });
}

/** That inner install inherits `--global` and links the package's place to the clone, which npm then deletes. */
function unlinkFromClone() {
  const prefix = env.npm_config_global_prefix ?? env.npm_config_prefix;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', manifest.name);
  if (!lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() || realpathSync(place) !== realpathSync(root))
    return;
  unlinkSync(place);
  mkdirSync(place);
}
