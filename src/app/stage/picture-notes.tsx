import { Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { longestSide } from '../../view/camera';
import { isConstant } from '../../view/default-field';
import { zoomShare } from '../../view/follow-zoom';
import { useAnnouncement } from '../announcer';
import { useDetailNotes } from '../detail/detail-notes';
import { numberText } from '../number-text';
import { useParticleNotes } from '../particles/particle-notes';
import { useShown, useStore } from '../store';
import { ExtremeNote } from './extreme-note';

/** Whatever the picture leaves out or cannot be trusted in. It stays as long as it is true. */
export function PictureNotes(): ReactNode {
  const { breaches } = useShown(({ dataset }) => dataset.summary);
  const fieldNotes = useShown((shown) => shown.fieldNotes);
  const colorNotes = useShown(({ color }) => color?.notes);
  const survey = useShown((shown) => shown.survey);
  const isAdapted = useShown(({ view, dataset }) => zoomShare(view, longestSide(dataset.space)) > 0.25);
  const isLog = useShown(({ view }) => view.scale === 'log');
  const crowdedLevel = useStore(({ viewer }) => viewer.crowdedLevel);
  const contextLost = useStore(({ viewer }) => viewer.context === 'lost');
  const isCoarse = useStore(({ viewer }) => viewer.isCoarse);
  const notes = [
    contextLost && 'The graphics driver has reset. The picture returns in a moment.',
    isCoarse &&
      'The graphics card has no room for a picture of this size, so it has fewer pixels than the screen.',
    ...new Set([...fieldNotes, ...(colorNotes ?? [])]),
    isAdapted && 'Opacity follows the zoom: fog and distant gas are left out (see Scene).',
    ...useDetailNotes(),
    ...useParticleNotes(),
    !survey.provisional &&
      survey.min <= survey.max &&
      isConstant(survey) &&
      `${survey.field} is ${numberText(survey.max, 6)} everywhere.`,
    isLog && survey.min < 0 && 'On a log scale, zero and negative values look like the minimum.',
    crowdedLevel !== undefined &&
      `Outlines from level ${crowdedLevel} on are too many to draw: zoom in, or raise the lowest level.`,
  ].filter((note) => typeof note === 'string');

  // The live region tells only of notes that come after it.
  const [firstCount] = useState(notes.length);
  useAnnouncement(firstCount > 0 && `Notes on the picture: ${firstCount}`);

  return (
    <div className="picture-notes" aria-live="polite">
      {breaches.length > 0 && (
        <p className="picture-note warning" role="alert">
          <TriangleAlert />
          The grid breaks the rules of AMR, and the finest cell at each place is drawn. {breaches[0]}
          {breaches.length > 1 && ' The File tab lists more.'}
        </p>
      )}
      <ExtremeNote />
      {notes.map((note) => (
        <p key={note} className="picture-note">
          <Info />
          {note}
        </p>
      ))}
    </div>
  );
}
