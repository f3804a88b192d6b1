import { create } from 'zustand';

interface Detail {
  /** From 0 to 1, while finer patches are being read. */
  progress?: number;
  /** Patches that would show do not fit in memory. */
  isShort: boolean;
}

export const useDetail = create<Detail>(() => ({ isShort: false }));
