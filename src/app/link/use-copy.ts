import { useState } from 'react';
import { useAnnouncement } from '../announcer';

const CONFIRMATION_MILLISECONDS = 2000;

/** `copy` resolves to false if the browser refuses. `copied` is true for a moment after it worked. */
export function useCopy(): { copied: boolean; copy(text: string): Promise<boolean> } {
  const [copied, setCopied] = useState(false);
  useAnnouncement(copied && 'Copied');
  async function copy(text: string): Promise<boolean> {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      return false;
    }
    setCopied(true);
    setTimeout(() => setCopied(false), CONFIRMATION_MILLISECONDS);
    return true;
  }
  return { copied, copy };
}
