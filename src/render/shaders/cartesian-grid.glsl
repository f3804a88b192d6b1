// Cell geometry of an evenly spaced Cartesian grid. curved-grid.glsl has the same functions.

PointSample sampleAt(vec3 position) {
  Region region = locate(position, TOP, SHOWN);
  Node owner = region.owner;
  vec3 inCell = vec3(owner.anchor - region.cell) + (owner.fraction + position * owner.cellsPerUnit);
  return sampleIn(region, inCell, 1.0 / owner.cellsPerUnit, 1.0 / owner.cellsPerUnit);
}

// How the grid's coordinates change over a small move.
vec3 coordinateShift(vec3 position, vec3 move) {
  return move;
}

// A part of a ray within one region.
struct Segment {
  Region region;
  float exit;
  float cellsCrossed;
  vec3 from;
  vec3 path;
};

// `start` is the node to search from. It comes out as the best guess for the next segment.
Segment segmentFrom(Ray ray, float t, inout int start) {
  Segment segment;
  vec3 position = pointAt(ray, t);
  // Step just past any face, on every axis, so that a ray along a face or through an edge picks one side.
  vec3 nudge = ray.signs * (RELATIVE_EPSILON * (abs(ray.origin) + abs(t * ray.direction)) + MIN_EPSILON);
  segment.region = locate(position + nudge, start, DRAW);
  Node node = segment.region.node;
  ivec3 sides = ivec3(greaterThan(ray.signs, vec3(0.0)));
  ivec3 faces = segment.region.low + ((segment.region.high - segment.region.low) & -sides);
  vec3 exits = ((vec3(faces - node.anchor) - node.fraction) / node.cellsPerUnit - ray.origin) * ray.inverseDirection;
  float exit = min(exits.x, min(exits.y, exits.z));
  segment.exit = min(ray.end, max(exit, t + RELATIVE_EPSILON * abs(t) + MIN_EPSILON));
#ifndef SHARED_CELLS
  // The number of the face that the ray leaves by, and above it how far that face is from the brick's own.
  ivec3 ways = ivec3(0, 2, 4) + sides + ((faces & LAST_CELL) << 3);
  int way = exit == exits.x ? ways.x : exit == exits.y ? ways.y : ways.z;
  start = node.index;
  if (all(bvec2(way < 8, start != TOP))) start = neighborOf(start, way);
#endif
  Node owner = segment.region.owner;
  segment.from = vec3(owner.anchor) + (owner.fraction + position * owner.cellsPerUnit);
  segment.path = (segment.exit - t) * ray.direction * owner.cellsPerUnit;
  segment.cellsCrossed = length(segment.path);
  return segment;
}

// The position, in the brick's cells, at a fraction of the segment.
vec3 positionOn(Segment segment, float fraction) {
  return segment.from + fraction * segment.path;
}
