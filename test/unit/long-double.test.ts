import { expect, test } from 'vitest';
import { decodeLongDoubles } from '../../src/io/hdf5/long-double';

const decode = (...values) => decodeLongDoubles(Buffer.from(values.join(''), 'hex'));

test('reads x86 long doubles, whatever their padding holds', () => {
  const values = decode(
    '0098999999999999fd3f000000000000',
    '00000000000000a000c0deadbeef1234',
    '00000000000000000000deadbeef1234',
  );
  expect([...values]).toEqual([0.3, -2.5, 0]);
});

test('does not take IEEE quads for them', () => {
  expect(decode('3333333333333333333333333333fd3f')).toBeUndefined();
  expect(decode('0000000000000000000000000000fe3f')).toBeUndefined();
});
