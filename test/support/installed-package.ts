import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { fixture } from './expected';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const DATA = fixture('hdf5/chombo-blosc.hdf5');

// As in a user's shell: without what `npm run` and vitest say about this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_)|npm_config_local_prefix|INIT_CWD|NODE_ENV|NODE_PATH|VITEST)/.test(name),
  ),
);

export async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env })).stdout.trim();
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** Of the build that is there, since another would pull `dist` from under other tests. */
export async function packed(folder) {
  return join(
    folder,
    await run(ROOT, 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', folder),
  );
}

const CHECKING_TOOLS = /^(@biomejs|@kitware|@types)\/|^(typescript|vitest|tsx|axe-core|fast-check)$/;

/** A repository of the files as they are now. Tests and their tools stay out, as unpacking them is slow. */
export async function repository(folder) {
  const clone = join(folder, 'repository');
  const files = await run(ROOT, 'git', 'ls-files', '-co', '--exclude-standard', ':!test', ':!node_modules');
  for (const file of files.split('\n'))
    if (existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(clone, file));
  const manifest = JSON.parse(readFileSync(join(clone, 'package.json'), 'utf8'));
  for (const name of Object.keys(manifest.devDependencies))
    if (CHECKING_TOOLS.test(name)) delete manifest.devDependencies[name];
  writeFileSync(join(clone, 'package.json'), JSON.stringify(manifest));
  const settings = [
    'user.name=test',
    'user.email=test@localhost',
    'commit.gpgsign=false',
    'core.compression=0',
  ];
  for (const step of [['init'], ['add', '.'], ['commit', '-m', 'All']])
    await run(clone, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...step);
  return `git+${pathToFileURL(clone)}`;
}

/** Another project, outside the checkout, with the package installed from `spec`. */
export async function consumer(folder, spec) {
  mkdirSync(folder);
  cpSync(fileURLToPath(new URL('consumer', import.meta.url)), folder, { recursive: true });
  cpSync(DATA, join(folder, 'public/plot.hdf5'));
  writeFileSync(join(folder, 'package.json'), '{ "type": "module", "private": true }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', spec);
  return folder;
}

/** Runs the installed command's server until the test ends, and returns its link. */
export async function servedBy(folder, ...paths) {
  const child = spawn(join(folder, 'node_modules/.bin/amrscope'), ['--no-open', ...paths], {
    cwd: folder,
    env,
  });
  onTestFinished(() => child.kill());
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), once(child, 'close')]);
  return new URL(line);
}
