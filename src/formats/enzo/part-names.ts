const PART_SUFFIX =
  /\.(?:hierarchy(?:\.hdf5)?|cpu\d+|grid\d+|boundary(?:\.hdf)?|memorymap|procmap|taskmap|configure|harrays)$/;

/** What follows the parameter file's name in the name of a part, such as `.cpu0003`. */
export function partSuffix(path: string): string | undefined {
  return PART_SUFFIX.exec(path)?.[0];
}

/** The parameter file that goes with a part, if the path has a part's name. */
export function withoutPartSuffix(path: string): string | undefined {
  const suffix = partSuffix(path);
  return suffix && path.slice(0, -suffix.length);
}
