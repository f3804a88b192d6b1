// Walks a ray through the nested levels. The mode decides what is gathered on the way:
//   PICTURE   the colour
//   INTEGRAL  the integral of the field, the length drawn, and the integral of the level
//   DEPTH     where the most light per length comes from: the distance, and whether there is such a place

uniform float uSamplesPerCell;
// Turns the transfer function's extinction into one per view width.
uniform float uExtinctionUnit;
out vec4 result;

// The rest of the ray could not change the colour by a step of eight bits, unless it lights a black pixel.
const float OPAQUE = 0.002;
const int MOST_SEGMENTS = 16384;

vec4 gathered = vec4(0.0);
float transmittance = 1.0;

#if MODE == INTEGRAL
float measure(float texel) {
  return texel * TEXEL_GAIN;
}

void gather(float from, float to, float t, float span, int level) {
  gathered.xyz += span * vec3(0.5 * (from + to), 1.0, float(level));
}
#else
float measure(float texel) {
  return shareOf(texel);
}

void gather(float from, float to, float t, float span, int level) {
  vec4 medium = transferBetween(from, to);
  float depth = medium.a * uExtinctionUnit * span;
  // The series keeps the digits that 1 - exp(-depth) would lose.
  float absorbed = transmittance * (depth < 0.02 ? depth * (1.0 - 0.5 * depth) : 1.0 - exp(-depth));
#if MODE == DEPTH
  if (absorbed > gathered.z * span) gathered.xyz = vec3(t + 0.5 * span, 1.0, absorbed / span);
#else
  gathered.rgb += medium.rgb * (absorbed / max(medium.a, 1e-30));
#endif
  transmittance -= absorbed;
}
#endif

void crossRegion(Ray ray, Region region, float t, float exit) {
  Node owner = region.owner;
#ifdef EXACT_CELLS
  float value = measure(cellValue(owner, region.cell));
  gather(value, value, t, exit - t, owner.level);
#else
  ivec3 first = firstTexel(owner);
  vec3 position = brickPosition(owner, pointAt(ray, t));
  vec3 path = (exit - t) * ray.direction * uCellsPerUnit[owner.level];
  float steps = clamp(ceil(length(path) * uSamplesPerCell), 1.0, 256.0);
  float span = (exit - t) / steps;
  path /= steps;
  float from = measure(filteredValue(first, position));
  for (float n = 1.0; n <= steps; n++) {
    float to = measure(filteredValue(first, position + n * path));
    gather(from, to, t + (n - 1.0) * span, span, owner.level);
    from = to;
  }
#endif
}

void main() {
  Ray ray = pixelRay();
  int index = -1;
  float t = ray.start;
  for (int n = 0; n < MOST_SEGMENTS && t < ray.end && transmittance * max(uEmission, 1.0) > OPAQUE; n++) {
    Region region = locate(pointPast(ray, t), index);
    float exit = exitOf(ray, region, t);
    if (region.drawn) crossRegion(ray, region, t, exit);
    t = exit;
  }
#if MODE == PICTURE
  vec3 light = withinScreen(gathered.rgb * uEmission + transmittance * uBackground);
  result = vec4(encodeSrgb(light) + dither(), 1.0);
#else
  result = gathered;
#endif
}
