/** Lays `top` over `image` with its upper left corner at a pixel. Both have straight alpha, which a canvas would round away. */
export function layOver(image: ImageData, top: ImageData, left: number, upper: number): void {
  const [below, above] = [image.data, top.data];
  const lastColumn = Math.min(top.width, image.width - left);
  for (let row = Math.max(0, -upper); row < Math.min(top.height, image.height - upper); row++) {
    for (let column = Math.max(0, -left); column < lastColumn; column++) {
      const from = 4 * (row * top.width + column);
      const cover = above[from + 3];
      if (cover === 0) continue;
      const to = 4 * ((upper + row) * image.width + left + column);
      const rest = below[to + 3] * (1 - cover / 255);
      for (let channel = 0; channel < 3; channel++)
        below[to + channel] = (cover * above[from + channel] + rest * below[to + channel]) / (cover + rest);
      below[to + 3] = cover + rest;
    }
  }
}
