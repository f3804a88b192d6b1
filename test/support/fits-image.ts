/** The numeric and text cards and the pixels of a float64 image. */
export function fitsImage(bytes) {
  const header = {};
  let at = 0;
  for (; bytes.toString('latin1', at, at + 8) !== 'END     '; at += 80) {
    const [, key, text, number] =
      /^(\w+) *= (?:'(.*?) *'| *(\S+))/.exec(bytes.toString('latin1', at, at + 80)) ?? [];
    if (key) header[key] = text ?? Number(number);
  }
  const start = 2880 * Math.ceil((at + 80) / 2880);
  const values = Array.from({ length: header.NAXIS1 * header.NAXIS2 }, (_, n) =>
    bytes.readDoubleBE(start + 8 * n),
  );
  return { header, values };
}
