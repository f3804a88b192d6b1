// Reads the field from the atlas of bricks.

uniform highp sampler3D uValues;
uniform vec3 uTexelSize;
uniform ivec3 uGhost;

// Where the brick's cell 0 is in the atlas: one layer of ghost cells in from its block's corner.
ivec3 firstTexel(Node node) {
  return slotPlace(node.valueSlot) * ((ivec3(1) << uBrickShift) + 2 * uGhost) + uGhost;
}

// In the brick's cells. Cell i spans i to i + 1 and has its value at i + 1/2, exactly as texel i has.
vec3 brickPosition(Node node, vec3 position) {
  return vec3(node.anchor) + (uFraction[node.level] + position * uCellsPerUnit[node.level]);
}

float cellValue(Node node, ivec3 cell) {
  return texelFetch(uValues, firstTexel(node) + cell, 0).x;
}

#ifdef FILTER_BY_HAND
float along(ivec3 texel, float share) {
  return texelFetch(uValues, texel, 0).x * (1.0 - share) + texelFetch(uValues, texel + ivec3(1, 0, 0), 0).x * share;
}

float across(ivec3 texel, vec2 share) {
  return along(texel, share.x) * (1.0 - share.y) + along(texel + ivec3(0, uGhost.y, 0), share.x) * share.y;
}

float filteredValue(ivec3 first, vec3 position) {
  vec3 below = floor(position - 0.5);
  vec3 share = position - 0.5 - below;
  // On an axis without ghost cells, the next texel belongs to another brick.
  ivec3 texel = first + ivec3(below) * uGhost;
  return across(texel, share.xy) * (1.0 - share.z) + across(texel + ivec3(0, 0, uGhost.z), share.xy) * share.z;
}
#else
float filteredValue(ivec3 first, vec3 position) {
  return textureLod(uValues, (vec3(first) + position) * uTexelSize, 0.0).x;
}
#endif
