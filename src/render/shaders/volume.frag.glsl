// Gas that glows, absorbs and, with LIT, scatters a distant light. With PHYSICAL the field itself is the extinction.
// NUMBERS: the transmittance, and the share of the light that reaches the visible gas.

uniform float uSamplesPerCell;
// Turns the transfer function's extinction, or a physical texel, into one per view width.
uniform float uExtinctionUnit;
uniform float uTexelOffset;
uniform float uEmission;
uniform float uAbsorption;
uniform float uLight;
uniform int uShadowRays;
// In a zoom: the extinction of the surrounding fog, and one over the distance at which the gas has faded out.
uniform float uFog;
uniform float uFade;
uniform bool uInk;

const float AMBIENT = 0.05;

// Light in rgb, and in alpha the same for a white gas.
vec4 gathered;
float transmittance;
// Below this, the rest of the ray cannot matter.
float opaque;
// The squared distance from the view's centre is x + y t + t².
vec2 distanceTerms;
// The most light per length so far, and where.
vec2 brightest = vec2(0.0);
// Amounts of gathered light, and the distances at which they were reached.
const mat2x4 NO_MARKS = mat2x4(vec4(-1.0), vec4(-1.0));
mat2x4 marks = NO_MARKS;
mat2x4 markDistances = mat2x4(0.0);

vec2 measure(vec2 texels) {
#ifdef PHYSICAL
  return vec2(max(0.0, texels.x * TEXEL_GAIN + uTexelOffset), colorShareOf(texels.y));
#elif defined(COLOR_FIELD)
  return vec2(shareOf(texels.x), colorShareOf(texels.y));
#else
  return vec2(shareOf(texels.x), 0.0);
#endif
}

float stepsAcross(float cells, float span) {
#ifdef ZOOMED
  return max(cells * uSamplesPerCell, 12.0 * span * uFade);
#else
  return cells * uSamplesPerCell;
#endif
}

bool isDone() {
  return transmittance <= opaque;
}

void gather(vec2 from, vec2 to, float t, float span, int level) {
#ifdef PHYSICAL
  vec4 medium = vec4(0.5 * (from.x + to.x));
#else
  vec4 medium = transferBetween(from.x, to.x);
#endif
#if defined(PHYSICAL) || defined(COLOR_FIELD)
  medium.rgb = medium.a * rampAt(0.5 * (clamp(from.y, 0.0, 1.0) + clamp(to.y, 0.0, 1.0)));
#endif
  float path = uExtinctionUnit * span;
#ifdef ZOOMED
  float middle = t + 0.5 * span;
  float fade = 1.0 - smoothstep(0.1, 1.0, (distanceTerms.x + middle * (distanceTerms.y + middle)) * uFade * uFade);
  path *= fade * fade * max(0.0, 1.0 - uFog / max(medium.a, 1e-30));
#endif
  // (1 - exp(-x)) / x as a ratio of polynomials, which keeps the digits of a small x and is right for a large one.
  float x = medium.a * path * uAbsorption;
  float bounded = min(x, 50.0);
  float series = 1.0 + bounded * (0.5 + bounded * (1.0 / 6.0 + bounded * (1.0 / 24.0 + bounded * (1.0 / 120.0 + bounded * 0.0022))));
  vec4 light = medium * (transmittance * path * series / (1.0 + x * series));
  float weight = light.a;
#if OUTPUT == DEPTH
  if (weight > brightest.x * span) brightest = vec2(weight / span, t + 0.5 * span);
#endif
#ifdef LIT
  for (int n = 0; n < 2; n++) {
    vec4 share = (marks[n] - gathered.a) / max(weight, 1e-30);
    markDistances[n] = mix(markDistances[n], t + span * min(share, 1.0), bvec4(vec4(greaterThan(share, vec4(0.0))) * vec4(lessThanEqual(share, vec4(1.0)))));
  }
#endif
  gathered += light;
  transmittance -= weight * uAbsorption;
}

#include <walk>

void shine(Ray ray) {
  gathered = vec4(0.0);
  transmittance = 1.0;
  distanceTerms = vec2(dot(ray.origin, ray.origin), 2.0 * dot(ray.origin, ray.direction));
#ifdef ZOOMED
  float nearest = -0.5 * distanceTerms.y;
  float halfChord = sqrt(max(0.0, nearest * nearest - distanceTerms.x + 1.0 / (uFade * uFade)));
  ray.start = max(ray.start, nearest - halfChord);
  ray.end = min(ray.end, nearest + halfChord);
#endif
  walk(ray);
}

void main() {
  Ray ray = pixelRay();
  Backdrop backdrop = backdropOf(ray);
  ray.end = min(ray.end, backdrop.distance);
  opaque = 0.002 / max(1.0, (uEmission + uLight) * uExposure);
  vec4 seen;
  float through;
  float lighting = 0.0;

#ifdef LIT
  // The first walk finds how much light there is. The second marks points that each stand for an equal share of it,
  // and from those, rays go to the lamp through the same levels. One loop, so that the walk is compiled once.
  for (int pass = 0; pass < 2 + uShadowRays; pass++) {
    int n = max(0, pass - 2);
    Ray current = ray;
    if (pass >= 2) current = rayFrom(pointAt(ray, markDistances[n >> 2][n & 3]), uToLight, 0.0);
    shine(current);
    if (pass == 0) {
      seen = gathered;
      through = transmittance;
      if (seen.a < 1e-4) break;
      marks = mat2x4(0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5) * (seen.a / float(uShadowRays));
    } else if (pass == 1) {
      marks = NO_MARKS;
      opaque = 0.004;
    } else lighting += transmittance / float(uShadowRays);
  }
#define GLOW (uEmission + uLight * (lighting + AMBIENT))
#else
  shine(ray);
  seen = gathered;
  through = transmittance;
#define GLOW uEmission
#endif

#if OUTPUT == PICTURE
  vec3 shown = encodeSrgb(toneMapped(seen.rgb * GLOW) + through * backdrop.color);
  float cover = 1.0 - through;
  if (uInk) {
    // Nothing outshines white paper, so there the gas covers it with its mean colour.
    cover = max(cover, 1.0 - exp(-seen.a * uEmission * uExposure));
    shown = mix(encodeSrgb(backdrop.color), encodeSrgb(seen.rgb / max(seen.a, 1e-30) * min(1.0, GLOW)), cover);
  }
  put(pixelOf(shown, backdrop.distance < FAR ? 1.0 : cover) + dither() * vec4(1.0, 1.0, 1.0, float(uTransparent)));
#elif OUTPUT == DEPTH
  bool onBackdrop = backdrop.distance < FAR && through > 0.5;
  put(vec4(onBackdrop ? backdrop.distance : brightest.y, float(onBackdrop || brightest.x > 0.0), 0.0, 0.0));
#else
  put(vec4(through, lighting, 0.0, 0.0));
#endif
}
