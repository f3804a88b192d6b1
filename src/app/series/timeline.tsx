import './timeline.css';
import { ChevronLeft, ChevronRight, Pause, Play } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { IconButton } from '../controls/icon-button';
import { Slider } from '../controls/slider';
import { listenToShortcuts } from '../shortcuts/listen';
import type { Shortcut } from '../shortcuts/shortcut';
import { useShown } from '../store';
import { useSeries } from './series-store';
import { scrubTo, stepBy, togglePlaying } from './stepping';

/** More marks than this would run together. */
const MOST_MARKS = 40;

export const SERIES_SHORTCUTS: Shortcut[] = [
  { does: 'Previous output', keys: [','], run: () => stepBy(-1) },
  { does: 'Next output', keys: ['.'], run: () => stepBy(1) },
  {
    does: 'Play or pause',
    keys: ['Space'],
    on: 'body, canvas, [role=slider]',
    once: true,
    run: () => togglePlaying(),
  },
];

function Controls(): ReactNode {
  const { steps, target, playing, unreadTimes } = useSeries();
  const path = useShown(({ dataset }) => dataset.path);
  const at = steps.findIndex((step) => step.path === (target ?? path));
  const last = steps.length - 1;

  useEffect(() => {
    const listening = new AbortController();
    listenToShortcuts(SERIES_SHORTCUTS, listening.signal);
    return () => listening.abort();
  }, []);

  if (at < 0) return null;
  return (
    <fieldset className="timeline" aria-label="Time series" aria-busy={target !== undefined}>
      <IconButton label="Previous output (,)" icon={ChevronLeft} onClick={() => stepBy(-1)} />
      <IconButton
        label={playing ? 'Pause (Space)' : 'Play (Space)'}
        icon={playing ? Pause : Play}
        onClick={togglePlaying}
      />
      <IconButton label="Next output (.)" icon={ChevronRight} onClick={() => stepBy(1)} />
      <div className="timeline-track" title={steps[at].name}>
        {steps.map(
          ({ path: key, failure }, n) =>
            (failure || last < MOST_MARKS) && (
              <i
                key={key}
                className={failure && 'failed'}
                title={failure}
                style={{ left: `calc(6px + (100% - 12px) * ${n / last})` }}
              />
            ),
        )}
        <Slider
          labels={['Output']}
          values={[at]}
          texts={[steps[at].name]}
          {...{ min: 0, max: last, step: 1 }}
          onChange={([n]) => scrubTo(steps[n])}
        />
      </div>
      <span className="timeline-count">
        {unreadTimes > 0 ? `Reading times, ${unreadTimes} left` : `${at + 1} / ${steps.length}`}
      </span>
    </fieldset>
  );
}

export function Timeline(): ReactNode {
  return useSeries(({ steps }) => steps.length > 1) && <Controls />;
}
