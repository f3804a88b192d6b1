import { test } from 'vitest';

/** The usual run must fit into ten minutes on two slow cores. A thorough one takes what it needs. */
export const THOROUGH = Boolean(process.env.AMRSCOPE_THOROUGH);

export const thoroughTest = test.runIf(THOROUGH);

/** How many random cases a property gets, given the number for a thorough run. */
export const runs = (thorough) => (THOROUGH ? thorough : Math.ceil(thorough / 4));
