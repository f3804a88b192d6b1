import type { LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';

interface Props {
  label: string;
  icon: LucideIcon;
  disabled?: boolean;
  /** For a button that switches something on and off. */
  pressed?: boolean;
  onClick(): void;
}

export function IconButton({ label, icon: Icon, disabled, pressed, onClick }: Props): ReactNode {
  return (
    <button
      type="button"
      className="icon-button"
      aria-label={label}
      aria-pressed={pressed}
      title={label}
      disabled={disabled}
      onClick={() => onClick()}
    >
      <Icon />
    </button>
  );
}
