import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readLink } from '../../src/view/link';
import { FIXED_DEFAULTS } from '../../src/view/view';
import { fixture } from '../support/expected';

// People keep links. This file must never be edited to make the test pass.
const released = JSON.parse(readFileSync(fixture('links-version-1.json'), 'utf8'));

test.for(released)('a link of version 1 gives the view that it was made from (%#)', ({ link, view }) => {
  const read = readLink(link);
  expect(read).toMatchObject({
    problems: [],
    sources: ['samples/cosmology/RD0005'],
    file: 'RD0005',
    id: '3fa2c1-90b7e4',
  });
  expect({ ...FIXED_DEFAULTS, ...read.view }).toMatchObject(view);
});
