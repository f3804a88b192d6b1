#!/usr/bin/env node
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { run } from './program';
import { Terminal } from './terminal';

for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    // The other end, such as `head`, has read all that it wants.
    if (error.code !== 'EPIPE') throw error;
  });
}

const site = join(dirname(fileURLToPath(import.meta.url)), '..', 'dist');
process.exitCode = await run(process.argv.slice(2), new Terminal(process.stdout, process.stderr), site);
