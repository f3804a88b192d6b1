import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';

export const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/** A screen in memory. */
export async function startScreen() {
  const server = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1600x1000x24'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [number] = await Promise.race([once(createInterface(server.stdout), 'line'), once(server, 'close')]);
  return { env: { ...process.env, DISPLAY: `:${number}` }, close: () => server.kill() };
}

/** With no look-up of names, only addresses such as 127.0.0.1 are left. */
const QUIET_FIREFOX = {
  'network.dns.disabled': true,
  'network.trr.mode': 5,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'services.settings.server': 'data:,#remote-settings-dummy/v1',
  'app.normandy.enabled': false,
  'browser.region.network.url': '',
  'browser.safebrowsing.malware.enabled': false,
  'browser.safebrowsing.phishing.enabled': false,
  'browser.newtabpage.enabled': false,
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
  'dom.push.connection.enabled': false,
  'dom.ipc.processPrelaunch.enabled': false,
  'extensions.update.enabled': false,
  'extensions.getAddons.cache.enabled': false,
  'media.gmp-manager.updateEnabled': false,
};

/** Shows an address in the system's own Firefox, with a new profile. */
export function showInFirefox(url, env) {
  const profile = mkdtempSync(join(tmpdir(), 'amrscope-firefox-'));
  const lines = Object.entries(QUIET_FIREFOX).map(
    (pair) => `user_pref(${pair.map((each) => JSON.stringify(each))});`,
  );
  writeFileSync(join(profile, 'user.js'), lines.join('\n'));
  const browser = spawn('firefox-esr', ['--no-remote', '--profile', profile, url], {
    env: { ...env, HOME: profile, MOZ_REMOTE_SETTINGS_DEVTOOLS: '1', MOZ_CRASHREPORTER_DISABLE: '1' },
    stdio: 'ignore',
  });
  const ended = once(browser, 'close');
  return {
    ended,
    async close() {
      browser.kill();
      await ended;
      rmSync(profile, { recursive: true, maxRetries: 5 });
    },
  };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** WebKitGTK through classic WebDriver. */
export async function launchWebKit(env) {
  const port = await freePort();
  const driver = spawn('WebKitWebDriver', ['--host=127.0.0.1', `--port=${port}`], { env, stdio: 'ignore' });
  const send = async (path, body, method = 'POST') => {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  try {
    while (driver.exitCode === null && !(await send('/status', undefined, 'GET').catch(() => {})))
      await new Promise((resolve) => setTimeout(resolve, 50));
    const { sessionId } = await send('/session', {
      capabilities: { alwaysMatch: { timeouts: { script: 300_000 } } },
    });
    const call = (path, ...rest) => send(`/session/${sessionId}${path}`, ...rest);
    return {
      call,
      goto: (url) => call('/url', { url }),
      close: () => call('', undefined, 'DELETE').finally(() => driver.kill()),
    };
  } catch (error) {
    driver.kill();
    throw error;
  }
}
