import { create } from 'zustand';

export interface FilmProgress {
  label: string;
  share?: number;
  secondsLeft?: number;
  /** The frame that was drawn last. */
  image?: ImageData;
}

export const NO_PROGRESS: FilmProgress = {
  label: 'Planning the film…',
  share: undefined,
  secondsLeft: undefined,
  image: undefined,
};

export const useFilmProgress = create<FilmProgress>(() => NO_PROGRESS);
