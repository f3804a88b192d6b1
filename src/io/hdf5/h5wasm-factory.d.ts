declare module '*/h5wasm/dist/esm/hdf5_util.js' {
  export default function factory(options: object): Promise<unknown>;
  /** Only in the built script, which also takes the option `isSynchronous`. See scripts/build/shared-hdf5.ts. */
  export const readBinaryNow: (() => BufferSource) | undefined;
}
