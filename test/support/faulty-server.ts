import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';

/**
 * Serves `bytes` on loopback, at `/FAULT/plot.hdf5`, to pages of any origin. A fault that passes strikes the first
 * two reads of values, and `requests` records whether it did.
 */
export async function faultyServer(bytes) {
  const requests = [];
  const server = createServer((request, response) => {
    const [, fault, name] = request.url.split('/');
    const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '') ?? [];
    const isRead = request.method === 'GET' && Number(last) > 4096;
    const earlier = requests.filter((each) => each.fault === fault && each.struck).length;
    const struck = isRead && earlier < (fault === 'stalls' ? 1 : 2);
    requests.push({ fault, struck, headers: request.headers });

    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('ETag', fault === 'changes' && (struck || earlier > 0) ? '"new"' : '"old"');
    if (fault !== 'no-cors') {
      response.setHeader('Access-Control-Allow-Origin', request.headers.origin ?? '*');
      response.setHeader('Access-Control-Allow-Credentials', 'true');
      response.setHeader('Access-Control-Expose-Headers', 'Content-Range, ETag');
    }
    if (name !== 'plot.hdf5') return response.writeHead(404).end();
    if (fault === 'busy' && struck) return response.writeHead(503).end();
    if (fault === 'gzips')
      return response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync(bytes, { level: 1 }));
    if (fault === 'no-range' || !first)
      return response.writeHead(200, { 'Content-Length': bytes.length }).end(bytes);

    const part = bytes.subarray(Number(first), last ? Number(last) + 1 : undefined);
    response.writeHead(206, {
      'Content-Length': part.length,
      'Content-Range': `bytes ${first}-${Number(first) + part.length - 1}/${bytes.length}`,
    });
    if (!struck || !['drops', 'stalls'].includes(fault)) return response.end(part);
    response.write(part.subarray(0, part.length / 2), () => fault === 'drops' && response.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    urlOf: (fault) => `http://127.0.0.1:${server.address().port}/${fault}/plot.hdf5`,
    requestsOf: (fault) => requests.filter((each) => each.fault === fault),
    close: () => server.close().closeAllConnections(),
  };
}
