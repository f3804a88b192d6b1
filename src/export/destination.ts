export interface OutputFile {
  /** Appends, or overwrites earlier bytes from `position`. The caller may reuse `bytes` afterwards. */
  write(bytes: Uint8Array, position?: number): void;
  readonly size: number;
}

/** Takes the files of one export. Its owner shows them only once the writer has returned. */
export interface Destination {
  create(name: string): OutputFile;
}

/** From 0 to 1. It may throw, to cancel. */
export type OnShare = (share: number) => void;
