import type * as api from './api';

export class AmrscopeError extends Error implements api.AmrscopeError {
  override readonly name = 'AmrscopeError';

  constructor(
    readonly code: api.ErrorCode,
    message: string,
  ) {
    super(message);
  }
}

export function badArgument(message: string): never {
  throw new AmrscopeError('argument', message);
}
