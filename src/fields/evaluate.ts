import type { Values } from '../amr/dataset';
import { FUNCTIONS, type Kernel, OPERATORS, type Operation } from './operations';
import type { Term } from './term';

export type Input = Extract<Term, { kind: 'field' | 'place' }>;

export interface Program {
  /** What it needs for each cell, each once. */
  inputs: Input[];
  /** `values` follows `inputs`. */
  run(values: readonly Values[], cells: number): Float64Array;
}

/** Cells worked on at once, so that intermediate results stay in the processor's cache however large the patch. */
const BATCH = 1024;

interface Step {
  kernel: Kernel;
  out: Float64Array;
  operands: Float64Array[];
}

export function compile(formula: Term): Program {
  const loads: { input: Input; buffer: Float64Array }[] = [];
  const steps: Step[] = [];

  function bufferOf(term: Term): Float64Array {
    const buffer = new Float64Array(BATCH);
    if (term.kind === 'number') return buffer.fill(term.value);
    if (term.kind === 'operation') {
      const { kernel } = (OPERATORS.get(term.name) ?? FUNCTIONS.get(term.name)) as Operation;
      steps.push({ kernel, operands: term.terms.map(bufferOf), out: buffer });
      return buffer;
    }
    const loaded = loads.find(({ input }) => input.kind === term.kind && input.name === term.name);
    if (!loaded) loads.push({ input: term, buffer });
    return loaded?.buffer ?? buffer;
  }
  const last = bufferOf(formula);

  return {
    inputs: loads.map(({ input }) => input),
    run(values, cells) {
      const result = new Float64Array(cells);
      for (let start = 0; start < cells; start += BATCH) {
        const count = Math.min(BATCH, cells - start);
        for (let n = 0; n < loads.length; n++) loads[n].buffer.set(values[n].subarray(start, start + count));
        for (const { kernel, out, operands } of steps) {
          kernel(count === BATCH ? out : out.subarray(0, count), operands[0], operands[1], operands[2]);
        }
        result.set(last.subarray(0, count), start);
      }
      return result;
    },
  };
}
