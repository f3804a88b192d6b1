// Where the cells of an even Cartesian grid are. curved-grid.glsl has the same functions.

vec3 brickPosition(Node node, vec3 position) {
  return vec3(node.anchor) + (uFraction[node.level] + position * uCellsPerUnit[node.level]);
}

Spot spotAt(vec3 position) {
  int index = -1;
  Region region = locate(position, index, SHOWN);
  if (!region.drawn) region.owner.level = 0;
  vec3 size = 1.0 / uCellsPerUnit[region.owner.level];
  vec3 inCell = vec3(region.owner.anchor - region.cell) + (uFraction[region.owner.level] + position / size);
  return spotIn(region, inCell, size, size);
}

// How the grid's coordinates change over a small move.
vec3 coordinateShift(vec3 position, vec3 move) {
  return move;
}

// A part of a ray within one region.
struct Leg {
  Region region;
  float exit;
  float cellsCrossed;
  vec3 from;
  vec3 path;
};

Leg legFrom(Ray ray, float t, inout int index) {
  Leg leg;
  vec3 position = pointAt(ray, t);
  // Just past any wall, on every axis, so that a ray along a face or through an edge picks one side.
  vec3 nudge = ray.sense * (NUDGE * (abs(ray.origin) + abs(t * ray.direction)) + LEAST_NUDGE);
  leg.region = locate(position + nudge, index, DRAW);
  vec3 cellsPerUnit = uCellsPerUnit[leg.region.level];
  vec3 walls = mix(vec3(leg.region.low), vec3(leg.region.high), greaterThan(ray.sense, vec3(0.0)));
  vec3 exits = ((walls - uFraction[leg.region.level]) / cellsPerUnit - ray.origin) * ray.slowness;
  leg.exit = min(ray.end, max(min(exits.x, min(exits.y, exits.z)), t + NUDGE * abs(t) + LEAST_NUDGE));
#ifndef EXACT_CELLS
  if (leg.region.drawn) {
    leg.from = brickPosition(leg.region.owner, position);
    leg.path = (leg.exit - t) * ray.direction * uCellsPerUnit[leg.region.owner.level];
    leg.cellsCrossed = length(leg.path);
  }
#endif
  return leg;
}

// In the brick's cells, a share of the way along the leg.
vec3 positionOn(Leg leg, float share) {
  return leg.from + share * leg.path;
}
