// npm runs this before it packs or installs the package, when the build is needed, but also after
// it installs the dependencies of a checkout, when it is not. Plain JavaScript, as nothing may be installed yet.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';

const {
  npm_command = '',
  npm_config_local_prefix = '.',
  npm_config_global,
  npm_config_prefix: _,
  ...env
} = process.env;
const root = realpathSync(new URL('..', import.meta.url));

const isForCheckout = npm_config_global !== 'true' && realpathSync(npm_config_local_prefix) === root;
if (isForCheckout && !['pack', 'publish', 'link', 'run', 'run-script'].includes(npm_command)) process.exit(0);

// With -g and a git URL, npm links to its temporary clone, deletes that, and reports success.
if (npm_config_global === 'true' && env._PACOTE_NO_PREPARE_ && env.npm_config_install_links !== 'true') {
  console.error('To install amrscope globally from a git URL, add --install-links to the command.');
  process.exit(1);
}

// All goes to stderr, since scripts read the name of the tarball from `npm pack`.
const { status } = spawnSync('npm run build', { cwd: root, env, stdio: ['ignore', 2, 2], shell: true });
process.exit(status ?? 1);
