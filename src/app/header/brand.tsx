import './header.css';
import type { ReactNode } from 'react';

export function Brand(): ReactNode {
  return (
    <span className="brand">
      <img src="icon.svg" alt="" width="18" height="18" />
      amrscope
    </span>
  );
}
