import { type ReactNode, useLayoutEffect, useRef } from 'react';

interface Props {
  label: string;
  className: string;
  onClose(): void;
  children: ReactNode;
}

/** Open while it is rendered. The browser keeps the focus inside, gives it back, and closes it on Escape. */
export function Modal({ label, className, onClose, children }: Props): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    return () => element?.close();
  }, []);
  return (
    <dialog
      ref={dialog}
      className={className}
      aria-label={label}
      closedby="any"
      onCancel={onClose}
      onClose={onClose}
    >
      {children}
    </dialog>
  );
}
