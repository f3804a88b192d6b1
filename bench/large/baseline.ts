import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** `release` is a built checkout, or a commit of the repository, which is then built once in the temporary folder. */
export function builtRelease(repository: string, release: string): string {
  const isBuilt = (folder: string): boolean => existsSync(join(folder, 'dist-cli/amrscope.js'));
  if (isBuilt(release)) return release;
  const commit = execFileSync('git', ['rev-parse', '--short', release], {
    cwd: repository,
    encoding: 'utf8',
  }).trim();
  const folder = join(tmpdir(), `amrscope-${commit}`);
  if (isBuilt(folder)) return folder;
  mkdirSync(folder, { recursive: true });
  const archive = execFileSync('git', ['archive', commit], { cwd: repository, maxBuffer: 2 ** 30 });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  for (const command of [
    ['ci', '--ignore-scripts'],
    ['run', 'build'],
  ])
    execFileSync('npm', command, { cwd: folder, stdio: 'ignore' });
  return folder;
}
