import { Crosshair, Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { fitRangeToVisible } from '../../session/measuring';
import type { Displayed } from '../../session/state';
import { countText } from '../../units/number-text';
import { hasPerspective, longestSide } from '../../view/camera/camera';
import { isConstant } from '../../view/defaults/field';
import { fieldDisplayUnit, quantityText } from '../../view/labels/display-units';
import { whyEmpty } from '../../view/labels/why-empty';
import { adaptationStrength } from '../../view/transfer/follow-zoom';
import { useAnnouncement } from '../context/announcer';
import { useDisplayed, useSession, useSessionState } from '../context/viewer';
import { DetailNotes, useMemoryNotes } from './detail-notes';

const MAX_WARNINGS = 3;

function Warning({ children }: { children: ReactNode }): ReactNode {
  return (
    <p className="picture-note warning" role="alert">
      <TriangleAlert />
      {children}
    </p>
  );
}

/** What is wrong with the data. It can be folded to one line, but not dismissed. */
export function DataWarnings(): ReactNode {
  const { warnings, breaches } = useDisplayed(({ dataset }) => dataset.summary);
  const all = [
    ...warnings,
    ...breaches
      .slice(0, 1)
      .map(
        (violation) =>
          `The grid breaks the rules of AMR, and the finest cell at each place is drawn. ${violation}`,
      ),
  ];
  const [folded, setFolded] = useState<string>();
  const key = all.join();
  if (all.length === 0) return null;
  const isFolded = folded === key;
  const hasMore = all.length > MAX_WARNINGS || breaches.length > 1;
  const lines = isFolded
    ? [`${all.length} ${all.length === 1 ? 'warning' : 'warnings'} about this data.`]
    : all.slice(0, MAX_WARNINGS);
  return lines.map((line, n) => (
    <Warning key={n === lines.length - 1 ? 'last' : line}>
      <span>
        <span className="warning-text">{line}</span>
        {n === lines.length - 1 && (
          <>
            {hasMore && !isFolded && ' The File tab lists more.'}{' '}
            <button
              type="button"
              className="note-action"
              onClick={() => setFolded(isFolded ? undefined : key)}
            >
              {isFolded ? 'Show' : 'Fold'}
            </button>
          </>
        )}
      </span>
    </Warning>
  ));
}

/** Notes on what the picture omits or may misrepresent. Each stays for as long as it applies. */
export function PictureNotes({ hasWarnings = true }: { hasWarnings?: boolean }): ReactNode {
  const isBlank = useSessionState(({ display }) => display.isBlank === true);
  const emptyReason = useDisplayed((displayed) => {
    const valueText = (value: number): string => quantityText(value, fieldDisplayUnit(displayed));
    return whyEmpty({ ...displayed, space: displayed.dataset.space, isBlank, valueText });
  });
  const constant = useDisplayed((displayed) =>
    quantityText(displayed.fieldSummary.max, fieldDisplayUnit(displayed), 6),
  );
  const isPerspectiveProjection = useDisplayed(
    ({ view, dataset }) => view.mode === 'projection' && hasPerspective(view, dataset.space),
  );
  const fieldNotes = useDisplayed((displayed) => displayed.notes);
  const colorNotes = useDisplayed(({ color }) => color?.notes);
  const fieldSummary = useDisplayed((displayed) => displayed.fieldSummary);
  const isAdapted = useDisplayed(
    ({ view, dataset }) => adaptationStrength(view, longestSide(dataset.space)) > 0.25,
  );
  const isLog = useDisplayed(({ view }) => view.scale === 'log');
  const omittedOutlineLevel = useSessionState(({ display }) => display.omittedOutlineLevel);
  const contextLost = useSessionState(({ display }) => display.context === 'lost');
  const isCoarse = useSessionState(({ display }) => display.isCoarse);
  const notes = [
    emptyReason,
    isPerspectiveProjection &&
      'In perspective the rays fan out, so this is not a true column map. Choose Orthographic under Scene.',
    contextLost && 'The graphics driver has reset. The picture returns in a moment.',
    isCoarse &&
      'The graphics card has too little memory for a picture of this size, so it is drawn with fewer pixels than the screen.',
    ...new Set([...fieldNotes, ...(colorNotes ?? [])]),
    isAdapted && 'Opacity follows the zoom: fog and distant gas are left out (see Scene).',
    ...useMemoryNotes(),
    ...useParticleNotes(),
    !fieldSummary.provisional &&
      fieldSummary.min <= fieldSummary.max &&
      isConstant(fieldSummary) &&
      `${fieldSummary.field} is ${constant} everywhere.`,
    isLog && fieldSummary.min < 0 && 'On a log scale, zero and negative values look like the minimum.',
    omittedOutlineLevel !== undefined &&
      `Outlines from level ${omittedOutlineLevel} on are too many to draw: zoom in, or raise the lowest level.`,
  ].filter((note) => typeof note === 'string');

  // A live region announces only changes, so the initial notes are counted separately.
  const [firstCount] = useState(notes.length);
  useAnnouncement(firstCount > 0 && `Notes on the picture: ${firstCount}`);

  return (
    <div className="picture-notes" aria-live="polite">
      {hasWarnings && <DataWarnings />}
      <ExtremeNote />
      <DetailNotes />
      {notes.map((note) => (
        <p key={note} className="picture-note">
          <Info />
          {note}
        </p>
      ))}
    </div>
  );
}

function describeExtreme(displayed: Displayed): string | undefined {
  const { view, fieldSummary } = displayed;
  const { summary } = displayed.dataset;
  const extreme = [
    { name: 'maximum', cell: fieldSummary.argmax, value: fieldSummary.max },
    { name: 'minimum', cell: fieldSummary.argmin, value: fieldSummary.min },
  ].find(({ cell }) =>
    cell?.center.every((at, axis) => axis >= summary.dimensions || at === view.center[axis]),
  );
  if (!extreme || isConstant(fieldSummary)) return undefined;
  const { name, value } = extreme;
  const scope = fieldSummary.provisional ? ' so far' : '';
  return `At the ${name}${scope}: ${fieldSummary.field} is ${quantityText(value, fieldDisplayUnit(displayed))}.`;
}

/** Shown at the highest or lowest cell, where the whole field's range gives one colour. Offers to fit the range. */
function ExtremeNote(): ReactNode {
  const session = useSession();
  const text = useDisplayed(describeExtreme);
  if (!text) return null;
  return (
    <p className="picture-note">
      <Crosshair />
      <span>
        {text}{' '}
        <button type="button" className="note-action" onClick={() => fitRangeToVisible(session)}>
          Fit the colours here
        </button>
      </span>
    </p>
  );
}

/** What the picture leaves out of the particles that the view asks for. */
function useParticleNotes(): string[] {
  const { particles, particleSizeBy, particleColorBy } = useDisplayed(({ view }) => view);
  const sets = useDisplayed(({ dataset }) => dataset.summary.particles);
  const { cloud, failure } = useDisplayed((displayed) => displayed.particles) ?? {};
  if (particles === null) return [];
  const set = sets.find(({ name }) => name === particles);
  if (!set) return [`This output has no particles named "${particles}".`];
  if (failure) return [`The particles are not drawn. ${failure.message}`];
  const unplaced = cloud ? set.count - cloud.indices.length : 0;
  return [
    ...[...new Set([particleSizeBy, particleColorBy])]
      .filter((name) => name !== null && !set.attributes.includes(name))
      .map((name) => `The particles have no attribute "${name}".`),
    ...(unplaced > 0 ? [`Particles without a finite position are not drawn: ${countText(unplaced)}.`] : []),
  ];
}
