import fc from 'fast-check';

// The same cases in every run, so that a failure belongs to the change that shows it.
fc.configureGlobal({ seed: Number(process.env.AMRSCOPE_SEED ?? 1) });
