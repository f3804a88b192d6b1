// The ray of a pixel, and how far it stays in a box.

uniform mat3 uBasis;
// From a pixel to view widths: scale, then shift.
uniform vec4 uScreen;
// One over the eye's distance in view widths; 0 for parallel rays.
uniform float uConvergence;
uniform vec3 uDomainLow;
uniform vec3 uDomainHigh;

// Relative to a position's size: several times float32's rounding.
const float NUDGE = 1e-6;
const float LEAST_NUDGE = 1e-7;

// Distance 0 is in the plane of the view's centre.
struct Ray {
  vec3 origin;
  vec3 direction;
  // 1 or -1 on each axis.
  vec3 sense;
  vec3 slowness;
  float start;
  float end;
};

Ray pixelRay() {
  vec2 screen = gl_FragCoord.xy * uScreen.xy + uScreen.zw;
  vec3 forward = vec3(screen * uConvergence, -1.0);
  Ray ray;
  ray.origin = uBasis * vec3(screen, 0.0);
  ray.direction = uBasis * normalize(forward);
  ray.sense = step(0.0, ray.direction) * 2.0 - 1.0;
  ray.slowness = ray.sense / max(abs(ray.direction), 1e-22);
  vec3 toLow = (uDomainLow - ray.origin) * ray.slowness;
  vec3 toHigh = (uDomainHigh - ray.origin) * ray.slowness;
  vec3 entries = min(toLow, toHigh);
  vec3 exits = max(toLow, toHigh);
  ray.start = max(entries.x, max(entries.y, entries.z));
  ray.end = min(exits.x, min(exits.y, exits.z));
  if (uConvergence > 0.0) ray.start = max(ray.start, -length(forward) / uConvergence);
  return ray;
}

vec3 pointAt(Ray ray, float t) {
  return ray.origin + t * ray.direction;
}

// Just past any wall at t, on every axis, so that a ray along a face or through an edge picks one side.
vec3 pointPast(Ray ray, float t) {
  return pointAt(ray, t) + ray.sense * (NUDGE * (abs(ray.origin) + abs(t * ray.direction)) + LEAST_NUDGE);
}

float exitOf(Ray ray, Region region, float t) {
  vec3 walls = mix(vec3(region.low), vec3(region.high), greaterThan(ray.sense, vec3(0.0)));
  vec3 exits = ((walls - uFraction[region.level]) / uCellsPerUnit[region.level] - ray.origin) * ray.slowness;
  float exit = min(exits.x, min(exits.y, exits.z));
  return min(ray.end, max(exit, t + NUDGE * abs(t) + LEAST_NUDGE));
}
