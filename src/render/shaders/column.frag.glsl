// What lies along the whole ray: its integral, the mean of the colour field weighted by it, or with MAXIMUM its peak.
// NUMBERS: the integral or peak, the length drawn, the integral of the level, and the colour field's texel.

uniform float uSamplesPerCell;
// What the encoding has taken from every texel.
uniform float uTexelOffset;

vec4 sums = vec4(0.0);
vec2 peak = vec2(-FAR, 0.0);
float peakDistance = 0.0;

vec2 measure(vec2 texels) {
  return texels * TEXEL_GAIN;
}

float stepsAcross(float cells, float span) {
  return cells * uSamplesPerCell;
}

bool isDone() {
  return false;
}

void gather(vec2 from, vec2 to, float t, float span, int level) {
  vec2 weights = vec2(from.x, to.x) + uTexelOffset;
  sums += span * vec4(0.5 * (weights.x + weights.y), 1.0, float(level), 0.5 * dot(weights, vec2(from.y, to.y)));
#if defined(MAXIMUM) || OUTPUT == DEPTH
  if (max(from.x, to.x) > peak.x) {
    peak = from.x > to.x ? from : to;
    peakDistance = t + span * (0.5 + 0.45 * sign(to.x - from.x));
  }
#endif
}

#include <walk>

void main() {
  Ray ray = pixelRay();
  Backdrop backdrop = backdropOf(ray);
  walk(ray);
#ifdef MAXIMUM
  vec2 found = peak;
#else
  vec2 found = vec2(sums.x, sums.x == 0.0 ? 0.0 : sums.w / sums.x);
#endif

#if OUTPUT == PICTURE
  vec3 color = backdrop.color;
  // A column has no depth, so particles lie over it.
  bool showsColumn = sums.y > 0.0 && backdrop.distance == FAR;
#ifdef COLOR_FIELD
  showsColumn = showsColumn && found.x != 0.0;
  if (showsColumn) color = colorOf(found.y / TEXEL_GAIN);
#elif defined(MAXIMUM)
  if (showsColumn) color = colorOf(found.x / TEXEL_GAIN);
#else
  if (showsColumn) color = colorOf(found.x);
#endif
  put(pixelOf(encodeSrgb(color), float(showsColumn || backdrop.distance < FAR)));
#elif OUTPUT == DEPTH
  put(vec4(peakDistance, float(sums.y > 0.0), 0.0, 0.0));
#else
  put(vec4(found.x, sums.yz, found.y));
#endif
}
