declare module '*/h5wasm/dist/esm/hdf5_util.js' {
  export default function factory(options: object): Promise<unknown>;
}
