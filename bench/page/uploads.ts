const GL = WebGL2RenderingContext;

/** For each call, where its sizes and its format are among the arguments. */
const UPLOADS = {
  texImage2D: { sizes: [3, 4], format: 6 },
  texImage3D: { sizes: [3, 4, 5], format: 7 },
  texSubImage2D: { sizes: [4, 5], format: 6 },
  texSubImage3D: { sizes: [5, 6, 7], format: 8 },
};
const CHANNELS = new Map<unknown, number>([
  [GL.RG, 2],
  [GL.RG_INTEGER, 2],
  [GL.RGB, 3],
  [GL.RGB_INTEGER, 3],
  [GL.RGBA, 4],
  [GL.RGBA_INTEGER, 4],
]);

/** Wraps every context's texture uploads. Returns a function that gives the bytes that a context has had so far. */
export function watchUploads(): (gl: WebGL2RenderingContext) => number {
  const totals = new WeakMap<WebGL2RenderingContext, number>();
  for (const [name, { sizes, format }] of Object.entries(UPLOADS)) {
    const upload = Reflect.get(GL.prototype, name);
    Reflect.set(GL.prototype, name, function (this: WebGL2RenderingContext, ...given: unknown[]) {
      // A call may take only a part of its array, or none.
      const bytes = (given[format + 2] as Uint8Array | null)?.BYTES_PER_ELEMENT ?? 0;
      const texels = sizes.reduce((product, at) => product * Number(given[at]), 1);
      if (bytes > 0)
        totals.set(this, (totals.get(this) ?? 0) + texels * bytes * (CHANNELS.get(given[format]) ?? 1));
      upload.apply(this, given);
    });
  }
  return (gl) => totals.get(gl) ?? 0;
}
