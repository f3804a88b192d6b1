import { type ReactNode, useEffect, useRef, useState } from 'react';
import type { ComputerReport } from '../../render/self-test/report';
import { onSingleClick } from '../controls/buttons';

const NOT_LOADED = 'The test could not be loaded. Check the connection to this site, and reload the page.';
const NOT_COPIED = 'The browser refuses to copy. Select the text and copy it by hand.';

function verdictOf({ passed }: ComputerReport): string {
  return passed
    ? 'All checks passed.'
    : 'Some checks failed, so pictures may be wrong here. Please report it.';
}

/** Runs the checks and the frame benchmark, and offers their report. Closing the help cancels them. */
export function ComputerTest(): ReactNode {
  const running = useRef<AbortController>(undefined);
  const section = useRef<HTMLElement>(null);
  const [fraction, setFraction] = useState<number>();
  const [report, setReport] = useState<ComputerReport>();
  const [status, setStatus] = useState(
    'Checks the drawing against exact values, and times it. Nothing is sent.',
  );
  useEffect(() => () => running.current?.abort(), []);
  useEffect(() => {
    if (report) section.current?.scrollIntoView({ block: 'nearest' });
  }, [report]);

  const start = async (): Promise<void> => {
    running.current = new AbortController();
    const { signal } = running.current;
    setReport(undefined);
    setFraction(0);
    setStatus('Testing…');
    try {
      const { testComputer } = await import('../../render/self-test/test-computer');
      signal.throwIfAborted();
      const made = await testComputer({ signal, onProgress: (done) => signal.aborted || setFraction(done) });
      setReport(made);
      setStatus(verdictOf(made));
    } catch {
      if (signal.aborted) return;
      setStatus(NOT_LOADED);
    }
    setFraction(undefined);
  };
  const cancel = (): void => {
    running.current?.abort();
    setFraction(undefined);
    setStatus('Cancelled.');
  };
  const copy = async (made: ComputerReport): Promise<void> => {
    try {
      // The fence keeps the columns aligned in an issue tracker.
      await navigator.clipboard.writeText(`\`\`\`\n${made.text}\n\`\`\`\n`);
      setStatus(`${verdictOf(made)} Copied.`);
    } catch {
      setStatus(NOT_COPIED);
    }
  };

  const isRunning = fraction !== undefined;
  return (
    <section ref={section} className="computer-test">
      <div>
        <button type="button" className="button" onClick={onSingleClick(isRunning ? cancel : start)}>
          {isRunning ? 'Cancel' : 'Test this computer'}
        </button>
        <p role="status">{status}</p>
        {isRunning && <progress aria-label="Testing" value={fraction} />}
        {report && (
          <button type="button" className="button" onClick={() => copy(report)}>
            Copy
          </button>
        )}
      </div>
      {report && <textarea aria-label="Report" readOnly value={report.text} />}
    </section>
  );
}
