import { mkdirSync, statfsSync } from 'node:fs';

const SPARE_BYTES = 2 ** 30;

/** Makes the folder, and fails before anything is written if the disk would run full. */
export function makeRoom(folder: string, bytes: number): void {
  mkdirSync(folder, { recursive: true });
  const { bavail, bsize } = statfsSync(folder);
  const gigabytes = (count: number): string => `${(count / 1e9).toFixed(1)} GB`;
  if (bavail * bsize < bytes + SPARE_BYTES) {
    throw new Error(
      `${folder} has ${gigabytes(bavail * bsize)} free and needs ${gigabytes(bytes + SPARE_BYTES)}.`,
    );
  }
}
