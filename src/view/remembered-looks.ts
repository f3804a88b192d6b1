import type { FieldSurvey } from '../amr/field-survey';
import { colorRangeOf, usesColorField } from './color-range';
import { defaultLook } from './default-look';
import { type Look, lookOf } from './look';
import type { View } from './view';

/** Notes how the fields on screen look. There is one ramp, and it belongs to the field that gives the colour. */
export function rememberLooks(
  looks: Map<string, Look>,
  view: View,
  survey: FieldSurvey,
  colorSurvey: FieldSurvey | undefined,
): void {
  if (!usesColorField(view) || view.colorField === view.field) {
    looks.set(view.field, lookOf(view));
    return;
  }
  const { ramp } = looks.get(view.field) ?? defaultLook(survey, false, lookOf(view));
  looks.set(view.field, { ...lookOf(view), ramp });
  if (colorSurvey?.field !== view.colorField) return;
  const range = colorRangeOf(view);
  const before = looks.get(colorSurvey.field);
  // An opacity made for another scale would not fit.
  const look = before?.scale === range.scale ? before : defaultLook(colorSurvey, false, range);
  looks.set(colorSurvey.field, { ...look, ...range, ramp: view.ramp });
}
