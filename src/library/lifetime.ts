import type { AmrscopeError } from './error';

/** A worker or frame that is gone never answers, so calls that wait for it must be failed from outside. */
export class Lifetime {
  private ending?: AmrscopeError;
  private readonly waiting = new Set<(reason: unknown) => void>();

  get isOver(): boolean {
    return this.ending !== undefined;
  }

  run<Value>(call: () => Promise<Value>): Promise<Value> {
    if (this.ending) return Promise.reject(this.ending);
    return new Promise((resolve, reject) => {
      call()
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
      this.waiting.add(reject);
    });
  }

  end(reason: AmrscopeError): void {
    this.ending ??= reason;
    for (const reject of this.waiting) reject(this.ending);
    this.waiting.clear();
  }
}
