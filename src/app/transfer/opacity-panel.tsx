import './transfer.css';
import { WandSparkles } from 'lucide-react';
import type { ReactNode } from 'react';
import { MAX_CONTRAST } from '../../view/view';
import { refitOpacity } from '../change-view';
import { Amount } from '../controls/amount';
import { IconButton } from '../controls/icon-button';
import { Section } from '../controls/section';
import { useShown } from '../store';
import { OpacityEditor } from './opacity-editor';

export function OpacityPanel(): ReactNode {
  const contrast = useShown(({ view }) => view.contrast);
  return (
    <Section
      title="Opacity"
      actions={
        <IconButton label="Fit the opacity to this range" icon={WandSparkles} onClick={refitOpacity} />
      }
    >
      <OpacityEditor />
      <Amount
        name="density"
        label="Density"
        hint="How thick all of the gas is"
        decades={[-1, contrast + 3]}
        most={1e20}
      />
      <Amount name="emission" label="Emission" hint="How brightly it glows" decades={[-1, 2]} most={1e6} />
      <Amount
        name="contrast"
        label="Contrast"
        hint="How many decades of opacity the curve's height spans"
        most={MAX_CONTRAST}
      />
    </Section>
  );
}
