import { createHash } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import type { Browser } from 'playwright-core';
import { PNG } from 'pngjs';
import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchChromium } from '../../scripts/chromium';
import { type StaticServer, serveFolder } from '../../scripts/static-server';

/**
 * Gives the test file a function that opens the built site (`npm run build`), from a sub-path, in a browser
 * profile of its own. A test fails on an uncaught error, a console error or a request to another site.
 */
export function builtSite({ expectedErrors = /404/ } = {}) {
  const complaints = [];
  const contexts = [];
  let server: StaticServer;
  let browser: Browser;
  beforeAll(async () => {
    server = await serveFolder(fileURLToPath(new URL('../../dist', import.meta.url)), '/some/sub-path/');
    browser = await launchChromium();
  });
  afterEach(async () => {
    for (const context of contexts.splice(0)) await context.close();
    expect(complaints.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  // The picture is small and coarse, since a software rasteriser draws it.
  return async (
    link = '',
    { viewport = { width: 660, height: 420 }, density = 0.5, before = undefined } = {},
  ) => {
    const context = await browser.newContext({
      viewport,
      deviceScaleFactor: density,
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    contexts.push(context);
    const page = await context.newPage();
    page.setDefaultTimeout(60_000);
    page.on('pageerror', (error) => complaints.push(error.stack));
    // Readers look for optional parts, and the browser logs each 404.
    page.on(
      'console',
      (message) =>
        message.type() === 'error' && !expectedErrors.test(message.text()) && complaints.push(message.text()),
    );
    context.on(
      'request',
      (request) =>
        /^http:\/\/127\.0\.0\.1[:/]|^(blob|data):/.test(request.url()) || complaints.push(request.url()),
    );
    if (before) await page.addInitScript(before);
    await page.goto(new URL(link, server.url).href);
    await idle(page);
    return page;
  };
}

export const idle = (page) => page.evaluate(() => window.amrscope.idle());
export const viewOf = (page) => page.evaluate(() => window.amrscope.getView());

export async function setView(page, part) {
  await page.evaluate((settings) => window.amrscope.setView(settings), part);
  await idle(page);
}

export async function pickFiles(page, files) {
  await page.setInputFiles('#pick-files', files);
  await idle(page);
}

export async function pickFolder(page, folder) {
  await page.setInputFiles('#pick-folder', folder);
  await idle(page);
}

/** A real drag from the desktop, of files or folders. */
export async function drop(page, paths) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: paths, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: 100, y: 100, data });
}

/** The final picture, without the page's overlays. */
export async function pictureOf(page) {
  await idle(page);
  const address = await page.evaluate(() => document.querySelector('.stage canvas').toDataURL());
  const { data, width, height } = PNG.sync.read(Buffer.from(address.split(',')[1], 'base64'));
  const colors = new Set(new Uint32Array(new Uint8Array(data).buffer)).size;
  return { data, width, height, colors, digest: createHash('sha1').update(data).digest('hex') };
}
