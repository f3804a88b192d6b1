// Where the cells of an even Cartesian grid are. curved-grid.glsl has the same functions.

Spot spotAt(vec3 position) {
  Node node = NOWHERE;
  Region region = locate(position, node, SHOWN);
  Node owner = region.owner;
  vec3 inCell = vec3(owner.anchor - region.cell) + (owner.fraction + position * owner.cellsPerUnit);
  return spotIn(region, inCell, 1.0 / owner.cellsPerUnit, 1.0 / owner.cellsPerUnit);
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

Leg legFrom(Ray ray, float t, inout Node node) {
  Leg leg;
  vec3 position = pointAt(ray, t);
  // Just past any wall, on every axis, so that a ray along a face or through an edge picks one side.
  vec3 nudge = ray.sense * (NUDGE * (abs(ray.origin) + abs(t * ray.direction)) + LEAST_NUDGE);
  leg.region = locate(position + nudge, node, DRAW);
  vec3 walls = mix(vec3(leg.region.low - node.anchor), vec3(leg.region.high - node.anchor), greaterThan(ray.sense, vec3(0.0)));
  vec3 exits = ((walls - node.fraction) / node.cellsPerUnit - ray.origin) * ray.slowness;
  leg.exit = min(ray.end, max(min(exits.x, min(exits.y, exits.z)), t + NUDGE * abs(t) + LEAST_NUDGE));
  Node owner = leg.region.owner;
  leg.from = vec3(owner.anchor) + (owner.fraction + position * owner.cellsPerUnit);
  leg.path = (leg.exit - t) * ray.direction * owner.cellsPerUnit;
  leg.cellsCrossed = length(leg.path);
  return leg;
}

// In the brick's cells, a share of the way along the leg.
vec3 positionOn(Leg leg, float share) {
  return leg.from + share * leg.path;
}
