import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { findChromium, type Rasteriser, startChromium } from '../src/cli/chromium';

export { RASTERISERS, type Rasteriser } from '../src/cli/chromium';

const PACKAGE = '@sparticuz/chromium';
const DOWNLOADS = fileURLToPath(new URL('../node_modules/.cache/chromium/', import.meta.url));

/** This package holds a Chromium and the libraries that a bare Linux lacks, so it needs neither root nor another server. */
async function fromNpm(): Promise<string> {
  if (!existsSync(join(DOWNLOADS, 'node_modules', PACKAGE))) {
    mkdirSync(DOWNLOADS, { recursive: true });
    writeFileSync(join(DOWNLOADS, 'package.json'), '{}');
    execSync(`npm install --no-audit --no-fund --prefix . ${PACKAGE}@143`, {
      cwd: DOWNLOADS,
      stdio: 'inherit',
    });
  }
  // It unpacks those libraries only where it believes that it is on AWS.
  process.env.AWS_EXECUTION_ENV ??= 'AWS_Lambda_nodejs20.x';
  const loaded = await import(pathToFileURL(createRequire(DOWNLOADS).resolve(PACKAGE)).href);
  return (loaded.default.default ?? loaded.default).executablePath();
}

async function foundOrDownloaded(): Promise<string> {
  const found = await findChromium();
  if (found && found !== 'download') return found;
  if (process.platform === 'linux' && process.arch === 'x64') return fromNpm();
  execSync('npx playwright-core install chromium', { stdio: 'inherit' });
  return chromium.executablePath();
}

export async function launchChromium(
  rasteriser = (process.env.AMRSCOPE_RASTERISER ?? 'swiftshader') as Rasteriser,
): Promise<Browser> {
  return startChromium(await foundOrDownloaded(), rasteriser);
}
