import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';

/** Runs in a page that has the site in a frame. It needs no driver, so every browser runs the same. */
async function tour(site) {
  const { amrscope, document } = site;
  const errors = [];
  site.addEventListener('error', ({ message }) => errors.push(message));
  site.addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)));
  const bytesOf = async (blob) => [...new Uint8Array(await blob.arrayBuffer())];
  const show = async (part) => {
    await amrscope.setView(part);
    await amrscope.idle();
    return document.querySelector('.stage canvas').toDataURL();
  };

  await amrscope.open([new site.File([await (await fetch('/data')).arrayBuffer()], 'plot.hdf5')]);
  const volume = await show({ outlines: true });
  const figure = await bytesOf(await amrscope.figure({ width: 96, height: 64 }));
  const projection = await show({ mode: 'projection', outlines: false });
  const view = amrscope.getView();
  const values = await bytesOf(await amrscope.values({ width: 16, height: 16 }));
  const alerts = [...document.querySelectorAll('[role=alert]')].map(({ textContent }) => textContent);
  return { volume, projection, figure, values, view, complaints: [...errors, ...alerts] };
}

const PAGE = `<!doctype html><iframe src="/site/" width="660" height="300"></iframe><script>
  onload = async () => {
    const report = await (${tour})(frames[0]).catch((error) => ({ complaints: [String(error)] }));
    fetch('/report', { method: 'POST', body: JSON.stringify(report) });
  };
</script>`;

/** A page that opens an HDF5 file in the built site, and reports what it saw. */
export async function serveTour(file) {
  const site = sirv(fileURLToPath(new URL('../../dist', import.meta.url)), { dev: true });
  const server = createServer(async (request, response) => {
    if (request.url === '/') return response.setHeader('Content-Type', 'text/html').end(PAGE);
    if (request.url === '/data') return response.end(readFileSync(file));
    if (request.url === '/report') {
      server.emit('report', await json(request));
      return response.end();
    }
    request.url = request.url.replace('/site', '');
    site(request, response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    report: once(server, 'report').then(([report]) => report),
    close: () => server.close().closeAllConnections(),
  };
}
