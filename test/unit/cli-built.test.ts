import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  copyFileSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { get } from 'node:http';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openDataset } from '../../src/formats/open';
import { allowBlockingRequests } from '../support/blocking-requests';
import { buildCommand, enzoCopy, STAND_IN_PAGE, scratchFolder, startServer } from '../support/command';
import { expectToMatch, fixture, readExpected } from '../support/expected';
import { urlFiles } from '../support/files';

const CHOMBO = fixture('chombo/tiny/plot.000001.3d.hdf5');
const ENZO = fixture('enzo/tiny/DD0001/data0001');

const command = await buildCommand();
beforeAll(allowBlockingRequests);
afterAll(() => command.remove());
const server = startServer();
afterAll(() => server.stop());

const runBuilt = (...args) => spawnSync(process.execPath, [command.script, ...args], { encoding: 'utf8' });

/** Unlike fetch, this sends the path and the Host header as they are given. */
async function statusOf({ hostname, port }, path, headers = {}) {
  const [response] = await once(get({ hostname, port, path, headers }), 'response');
  return response.resume().statusCode;
}

test('the built command is a script that prints only JSON', () => {
  expect(readFileSync(command.script, 'utf8')).toMatch(/^#!\/usr\/bin\/env node\n/);
  const { status, stdout, stderr } = runBuilt('info', CHOMBO, '--json');
  expect([status, JSON.parse(stdout).format, stderr]).toEqual([0, 'Chombo', '']);
});

test("a half-copied HDF5 file gets one line, and none of the library's own", () => {
  const path = join(scratchFolder(), 'half');
  writeFileSync(path, readFileSync(CHOMBO).subarray(0, 5000));
  const stderr = expect.stringMatching(/^amrscope: half: The file is cut short.*\n$/);
  expect(runBuilt('info', path, '--json')).toMatchObject({ status: 1, stdout: '', stderr });
});

test('a closed pipe is no crash', async () => {
  const child = spawn(process.execPath, [command.script, 'info', ENZO]);
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
  expect([status, stderr.join('')]).toEqual([0, '']);
});

/** The arguments of a shell that runs Node after `setting`. */
const shellWith = (setting, ...args) => ['-c', `${setting}; exec "$@"`, 'bash', process.execPath, ...args];
const runWith = (setting, ...args) =>
  spawnSync('bash', shellWith(setting, command.script, ...args), { encoding: 'utf8' });
const LOGIN_NODE = 'ulimit -v 8000000';

test('a failed write ends in one line and the status 1', () => {
  const folder = scratchFolder();
  const failure = (cause) => ({ status: 1, stderr: expect.stringMatching(`^amrscope: .*${cause}.*\n$`) });
  for (const args of [['info', ENZO, '--json'], ['--help'], ['--no-open']]) {
    const { status, stderr } = runWith('exec >/dev/full', ...args);
    expect({ status, stderr: stderr.replace(/^Serving.*\n/, '') }).toEqual(
      failure('incomplete. The disk is full'),
    );
  }
  expect(runWith(`ulimit -f 1; exec >'${folder}/cut'`, 'info', ENZO, '--json')).toMatchObject(
    failure('ulimit -f'),
  );
  for (const to of ['chombo', 'hyperion']) {
    const args = ['export', ENZO, '--to', to, '--field', 'Density', '--out', join(folder, to)];
    expect(runWith('ulimit -f 1', ...args)).toMatchObject(failure('ulimit -f'));
  }
  expect(readdirSync(folder)).toEqual(['cut']);
  expect(runWith('exec 2>/dev/full', 'info', '--no-such-flag').status).toBe(2);
});

test('under a limit on address space, HDF5 is read and written, and the status comes through', () => {
  const out = join(scratchFolder(), 'copy');
  expect(runWith(LOGIN_NODE, 'export', CHOMBO, '--to', 'vtkhdf', '--out', out)).toMatchObject({
    status: 0,
    stderr: '',
  });
  expect(JSON.parse(runWith(LOGIN_NODE, 'info', out, '--json').stdout).format).toMatch(/VTKHDF/);
  expect(runWith(LOGIN_NODE, 'info', '--no-such-flag').status).toBe(2);
});

test.for(['SIGTERM', 'SIGKILL'])('under that limit the server serves, and ends on %s', async (signal) => {
  const child = spawn('bash', shellWith(LOGIN_NODE, command.script, '--no-open', CHOMBO));
  onTestFinished(() => child.kill());
  const link = String(await once(child.stdout, 'data')).trim();
  expect(await (await fetch(link)).text()).toBe(STAND_IN_PAGE);
  child.kill(signal);
  // The pipes close only when the restarted process has ended too.
  expect(await once(child, 'close')).toEqual([null, signal]);
});

test('under that limit the library names the cure, which works', () => {
  const script = `
    import { open } from ${JSON.stringify(join(dirname(command.script), 'library.js'))};
    console.log(await open(process.argv[1]).then(({ format }) => format, ({ message }) => message));`;
  const printed = (...flags) =>
    String(
      spawnSync('bash', shellWith(LOGIN_NODE, ...flags, '--input-type=module', '-e', script, CHOMBO)).stdout,
    );
  expect(printed()).toMatch(/ulimit -v.*8.2 GB.*--disable-wasm-trap-handler/);
  expect(printed('--disable-wasm-trap-handler')).toBe('Chombo\n');
});

test('without paths it serves the page, and a taken port is a bad call', async () => {
  const { link } = await command.serve();
  expect(link.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect(await (await fetch(link)).text()).toBe(STAND_IN_PAGE);
  expect(runBuilt('--no-open', '--port', link.port)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--port/),
  });
});

test('files are sent by range, as they are, under any name', async () => {
  const path = join(scratchFolder(), 'a b#1%&é+?.gz');
  copyFileSync(CHOMBO, path);
  const bytes = readFileSync(CHOMBO);
  const { sources } = await command.serve(path);
  for (const [range, status, part] of [
    ['bytes=0-0', 206, bytes.subarray(0, 1)],
    ['bytes=100-99999999', 206, bytes.subarray(100)],
    ['bytes=-7', 206, bytes.subarray(-7)],
    ['bytes=9-3', 200, bytes],
    [`bytes=${bytes.length}-`, 416, Buffer.alloc(0)],
  ]) {
    const response = await fetch(sources[0], { headers: { range } });
    expect([response.status, part.equals(Buffer.from(await response.arrayBuffer()))], range).toEqual([
      status,
      true,
    ]);
  }
  expect((await openDataset(urlFiles(sources))).dataset.name).toBe('a b#1%&é+?.gz');
});

test.for([
  ['key file', ENZO],
  ['hierarchy file', `${ENZO}.hierarchy`],
  ['folder', dirname(ENZO)],
])('the link to a %s opens the whole output', async ([, path]) => {
  const { sources } = await server.serve(path);
  expect(sources).toHaveLength(1);
  expectToMatch((await openDataset(urlFiles(sources))).dataset, readExpected(ENZO));
});

test('every output of a series can be opened', async () => {
  const folder = scratchFolder();
  const { sources } = await server.serve(
    ...['DD1', 'DD2', 'DD3'].map((name) => enzoCopy({}, join(folder, name))),
  );
  const files = urlFiles(sources);
  const { outputs } = await openDataset(files);
  expect(outputs).toHaveLength(3);
  for (const { path } of outputs) expectToMatch((await openDataset(files, path)).dataset, readExpected(ENZO));
});

test('nothing else on the disk is served or listed', async () => {
  const key = enzoCopy({}, join(scratchFolder(), 'run'));
  for (const path of [`${key}.notes`, join(dirname(key), '../notes')]) writeFileSync(path, 'private');
  const { link, sources } = await server.serve(key);
  const folder = new URL('.', sources[0]).pathname;
  expect(await statusOf(link, `${folder}data0001.cpu0000`)).toBe(200);
  for (const path of [
    `${folder}data0001.notes`,
    `${folder}../notes`,
    `${folder}..%2Fnotes`,
    `${folder}%E0%00`,
    `${folder.replace(/[0-9a-f]{24}/, '0'.repeat(24))}data0001`,
    '/amrscope-files/',
    '/../package.json',
  ]) {
    expect(await statusOf(link, path), path).toBe(404);
  }
  const names = await (await fetch(new URL(folder, link))).json();
  expect(names.sort()).toEqual(['data0001', 'data0001.cpu0000', 'data0001.hierarchy']);
  expect((await fetch(sources[0], { method: 'PUT' })).status).toBe(405);
});

test('only a loopback Host header is answered', async () => {
  const { link, sources } = await server.serve(ENZO);
  for (const path of ['/', new URL(sources[0]).pathname]) {
    expect(await statusOf(link, path, { host: 'localhost:9000' })).toBe(200);
    expect(await statusOf(link, path, { host: 'localhost.example.test' })).toBe(403);
  }
});

test('no symbolic link leads out of a served folder, not even one that is made later', async () => {
  const top = scratchFolder();
  const run = dirname(enzoCopy({}, join(top, 'run')));
  writeFileSync(join(top, 'run-notes'), 'private');
  writeFileSync(join(run, 'log'), 'public');
  symlinkSync('../run-notes', join(run, 'file'));
  symlinkSync('..', join(run, 'up'));
  symlinkSync('data0001', join(run, 'inside'));
  const { link, sources } = await server.serve(run);
  const statuses = (...names) =>
    Promise.all(names.map((name) => statusOf(link, new URL(sources[0]).pathname + name)));
  expect(await statuses('log', 'inside', 'file', 'up/run-notes', '..%2Frun-notes')).toEqual([
    200, 200, 404, 404, 404,
  ]);
  expect(await (await fetch(sources[0])).json()).not.toContain('file');
  rmSync(join(run, 'log'));
  symlinkSync('../run-notes', join(run, 'log'));
  expect(await statuses('log')).toEqual([404]);
});

test('a part that is a link to elsewhere is served only if that place is named too', async () => {
  const key = enzoCopy();
  const store = scratchFolder();
  renameSync(`${key}.cpu0000`, join(store, 'values'));
  symlinkSync(join(store, 'values'), `${key}.cpu0000`);
  await expect(server.serve(key)).rejects.toThrow(/data0001.cpu0000, which is missing/);
  const { sources } = await server.serve(key, store);
  expectToMatch((await openDataset(urlFiles(sources))).dataset, readExpected(ENZO));
});

test('the link has a new key each time, other sites get no CORS permission, and a rewritten file shows', async () => {
  const key = enzoCopy();
  const earlier = await server.serve(key);
  const { link, sources } = await server.serve(key);
  expect(await statusOf(link, new URL(earlier.sources[0]).pathname)).toBe(404);
  const { headers } = await fetch(sources[0], { headers: { origin: 'https://other.test' } });
  expect(headers.get('access-control-allow-origin')).toBeNull();
  expect(headers.get('cross-origin-resource-policy')).toBe('same-origin');
  writeFileSync(key, readFileSync(key));
  expect((await fetch(sources[0])).headers.get('etag')).not.toBe(headers.get('etag'));
});
