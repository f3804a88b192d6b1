// Longer steps through smooth gas, for volume.frag.glsl.
//
// A brick's flags hold the longest step that its range allows, which bounds what can hide between two samples. The
// samples then show how much the field bends, and a segment whose light is in doubt is crossed again in ordinary steps.

#ifdef LONG_STEPS
// Weights that turn light and extinction into their effect on the pixel.
uniform vec4 uEffectWeights;
// That effect changes with the value by at most STEEPNESS times the sum of itself and this.
uniform float uEffectFloor;

// The error allowed in a segment, in linear light: sRGB's smallest step, and more as the pixel brightens.
const float TOLERANCE = 3e-4;
const float RELATIVE_TOLERANCE = 5e-3;
// Fewer steps cannot show a bend.
const float FEWEST_STEPS = 3.0;
// A segment's bends say little of the next one's if it is shorter than this, in ordinary steps.
const float TELLING_STEPS = 6.0;
const float TYPICAL_STEPS = 24.0;

// How many ordinary steps the bends so far allow in one.
float trustedStride;
vec4 accumulatedBefore;
float transmittanceBefore;
// The segment's largest second difference.
float bend;
float lastRise;

void beginRay() {
  trustedStride = FAR;
}

// Returns the steps to take in place of the ordinary ones.
float beginSegment(Node owner, float ordinarySteps, float span) {
  accumulatedBefore = accumulated;
  transmittanceBefore = transmittance;
  bend = 0.0;
  float halfCells = float((owner.flags >> STEP_SHIFT) & 3);
  float stride = min(trustedStride, 0.5 * halfCells * uSamplesPerCell);
  float steps = max(ceil(max(ordinarySteps / stride, stepsAcross(0.0, span))), FEWEST_STEPS);
  return halfCells > 1.0 ? min(steps, ordinarySteps) : ordinarySteps;
}

void noteRise(float rise, float step) {
  bend = max(bend, abs(rise - lastRise) * min(step, 1.0));
  lastRise = rise;
}

// Returns false, and takes the segment's light back, if its steps were too long.
bool endSegment(float steps, float ordinarySteps, float span) {
  float effect = dot(accumulated - accumulatedBefore, uEffectWeights) + uEffectFloor * uExtinctionUnit * span * transmittanceBefore;
  // A chord misses the mean of a parabola by a twelfth of the second difference. The mean bend is about half the largest.
  float error = bend * effect * (float(STEEPNESS) / 24.0);
  float margin = (TOLERANCE + RELATIVE_TOLERANCE * dot(accumulated, uEffectWeights)) / (error + 1e-30);
  bool kept = any(bvec2(steps == ordinarySteps, margin >= 1.0));
  // The error grows with the square of the stride, and with the segment's length.
  float stride = max(1.0, floor(0.8 * ordinarySteps / steps * sqrt(margin * min(1.0, ordinarySteps / TYPICAL_STEPS))));
  trustedStride = kept ? (ordinarySteps < TELLING_STEPS ? trustedStride : stride) : 1.0;
  accumulated = kept ? accumulated : accumulatedBefore;
  transmittance = kept ? transmittance : transmittanceBefore;
  return kept;
}
#endif
