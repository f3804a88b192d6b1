import { mount, open } from 'amrscope';
import amrscope from 'amrscope/vite';

const viewer = await mount(document.body, { source: new File([], 'a'), view: { mode: 'slice', box: false } });
URL.createObjectURL(await viewer.figure({ signal: AbortSignal.timeout(1) }));
await open(document.createElement('input').files ?? new URL('a', location.href));
// @ts-expect-error An element, not its id.
await mount('first');

export const plugins = [amrscope()];
