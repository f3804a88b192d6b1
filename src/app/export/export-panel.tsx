import type { ReactNode } from 'react';
import { DataSection } from './data/data-section';
import { FigureSection } from './figure/figure-section';
import { FilmSection } from './film/film-section';

export default function ExportPanel(): ReactNode {
  return (
    <>
      <FigureSection />
      <FilmSection />
      <DataSection />
    </>
  );
}
