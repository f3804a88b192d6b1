import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { type Browser, chromium, type LaunchOptions } from 'playwright-core';

const NAMES = [
  'chromium',
  'chromium-browser',
  'google-chrome',
  'google-chrome-stable',
  'microsoft-edge',
  'chrome.exe',
];

const USUAL_PLACES = [
  '/usr/bin/chromium',
  '/opt/google/chrome/chrome',
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
  'C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe',
];

const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
];

export const RASTERISERS = {
  /** For WebGL alone, with the page itself painted by the CPU, as on a computer without a GPU. */
  swiftshader: ['--use-angle=swiftshader-webgl', '--enable-unsafe-swiftshader'],
  /** Needs Mesa's EGL. */
  llvmpipe: ['--use-angle=gl-egl', '--ignore-gpu-blocklist', '--enable-gpu'],
  gpu: ['--ignore-gpu-blocklist', '--enable-gpu'],
};

export type Rasteriser = keyof typeof RASTERISERS;

const PACKAGE = '@sparticuz/chromium';
const DOWNLOADS = fileURLToPath(new URL('../node_modules/.cache/chromium/', import.meta.url));

/** This package holds a Chromium and the libraries that a bare Linux lacks, so it needs neither root nor another server. */
async function fromNpm(): Promise<LaunchOptions> {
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
  return { executablePath: await (loaded.default.default ?? loaded.default).executablePath() };
}

async function findChromium(): Promise<LaunchOptions> {
  const setting = process.env.AMRSCOPE_CHROMIUM ?? process.env.CHROME_PATH ?? process.env.CHROME_BIN;
  if (setting && setting !== 'download') return { executablePath: setting };
  const onPath = (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => NAMES.map((name) => join(folder, name)));
  const installed = setting
    ? undefined
    : [...onPath, ...USUAL_PLACES, chromium.executablePath()].find(existsSync);
  if (installed) return { executablePath: installed };
  if (process.platform === 'linux' && process.arch === 'x64') return fromNpm();
  execSync('npx playwright-core install chromium', { stdio: 'inherit' });
  return { executablePath: chromium.executablePath() };
}

export async function launchChromium(
  rasteriser = (process.env.AMRSCOPE_RASTERISER ?? 'swiftshader') as Rasteriser,
): Promise<Browser> {
  return chromium.launch({ ...(await findChromium()), args: [...QUIET, ...RASTERISERS[rasteriser]] });
}
