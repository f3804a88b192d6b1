// Reads texels from the atlas of bricks: the field in x and, if there is one, the colour field in y.

uniform highp sampler3D uValues;
uniform highp sampler3D uColorValues;
uniform vec3 uTexelSize;

#ifdef COLOR_FIELD
const int FIELDS = 2;
#else
const int FIELDS = 1;
#endif

// Where the brick's cell 0 is in the atlas: one layer of ghost cells in from its block's corner.
ivec3 firstTexel(Node node) {
  return slotCoord(node.valueSlot) * (LAST_CELL + 1 + 2 * GHOST) + GHOST;
}

vec2 texelAt(ivec3 texel) {
  COUNT_FETCHES(FIELDS);
#ifdef COLOR_FIELD
  return vec2(texelFetch(uValues, texel, 0).x, texelFetch(uColorValues, texel, 0).x);
#else
  return texelFetch(uValues, texel, 0).xx;
#endif
}

// `position` is in the brick's cells. Cell i spans i to i + 1 and has its value at i + 1/2, exactly as texel i has.
// Hardware filtering has 8-bit weights, which show as terraces at a shock on a log scale, so this interpolates
// manually.
vec2 linearAt(ivec3 texel, float weight) {
  return texelAt(texel) * (1.0 - weight) + texelAt(texel + ivec3(1, 0, 0)) * weight;
}

vec2 bilinearAt(ivec3 texel, vec2 weight) {
  return linearAt(texel, weight.x) * (1.0 - weight.y) + linearAt(texel + ivec3(0, GHOST.y, 0), weight.x) * weight.y;
}

vec2 trilinearAt(ivec3 first, vec3 position) {
  vec3 below = floor(position - 0.5);
  vec3 weight = position - 0.5 - below;
  // On an axis without ghost cells, the next texel belongs to another brick.
  ivec3 texel = first + ivec3(below) * GHOST;
  return bilinearAt(texel, weight.xy) * (1.0 - weight.z) + bilinearAt(texel + ivec3(0, 0, GHOST.z), weight.xy) * weight.z;
}

// Uses hardware filtering where allowed, for the many samples along a ray.
vec2 filteredAt(ivec3 first, vec3 position) {
#ifdef MANUAL_FILTERING
  return trilinearAt(first, position);
#else
  COUNT_FETCHES(FIELDS);
  vec3 coord = (vec3(first) + position) * uTexelSize;
#ifdef COLOR_FIELD
  return vec2(textureLod(uValues, coord, 0.0).x, textureLod(uColorValues, coord, 0.0).x);
#else
  return textureLod(uValues, coord, 0.0).xx;
#endif
#endif
}

// The data at one point.
struct PointSample {
  bool drawn;
  int level;
  vec2 texels;
  // From 0 to 1 across its cell.
  vec3 inCell;
  // The cell's size in the grid's own coordinates, and roughly in view widths.
  vec3 extent;
  vec3 size;
};

PointSample sampleIn(Region region, vec3 inCell, vec3 extent, vec3 size) {
  PointSample data = PointSample(region.drawn, levelOf(region.owner), vec2(0.0), inCell, extent, size);
  if (!region.drawn) return data;
  COUNT_SAMPLE;
#ifdef EXACT_CELLS
  data.texels = texelAt(firstTexel(region.owner) + region.cell);
#else
  data.texels = trilinearAt(firstTexel(region.owner), vec3(region.cell) + inCell);
#endif
  return data;
}
