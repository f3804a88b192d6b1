import { Check, Link } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useStore } from '../store';
import { fragmentOf } from './identity';

const CONFIRMATION_MILLISECONDS = 2000;

export function CopyLinkButton(): ReactNode {
  const [copied, setCopied] = useState(false);

  async function copy(): Promise<void> {
    const { shown } = useStore.getState();
    if (!shown) return;
    history.replaceState(null, '', fragmentOf(shown));
    const { sources, summary } = shown.dataset;
    const notices =
      sources.length > 0
        ? []
        : [`The link holds the view, not the data: whoever opens it needs ${summary.name} too.`];
    try {
      await navigator.clipboard.writeText(location.href);
      setCopied(true);
      setTimeout(() => setCopied(false), CONFIRMATION_MILLISECONDS);
    } catch {
      notices.unshift('The browser did not let this page copy. Copy the link from the address bar.');
    }
    useStore.setState({ notices });
  }

  return (
    <button type="button" className="button primary copy-link" onClick={copy}>
      {copied ? <Check /> : <Link />}
      {copied ? 'Copied' : 'Copy link'}
    </button>
  );
}
