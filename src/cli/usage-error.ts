/** A fault in the call, as opposed to one in the data. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
