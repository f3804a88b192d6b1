// Where the cells of a spherical, cylindrical or stretched grid are. even-grid.glsl has the same functions.
//
// Bricks stay in index space, where `locate` gets positions in root cells. Rays cross one cell at a time and meet
// its planes, spheres, cylinders and cones exactly. KINDS and DIRECTIONS say what each axis of the grid measures.

// Every axis's walls, in domain sizes or radians.
uniform highp sampler2D uWalls;
uniform ivec3 uFirstWall;
uniform ivec3 uIntervals;
uniform vec3 uWallsPerCell;
uniform vec3 uGridLow;
uniform vec3 uGridHigh;
// 1 where the walls are evenly spaced, and the table is not needed.
uniform ivec3 uEven;
// The view's centre and width in domain sizes.
uniform vec4 uPlacement;

const float TURN = 6.28318531;
// Stored angles miss the pole or a whole turn by their rounding.
const float ANGLE_SLACK = 2e-5;

bool isAngle(int axis) {
  return KINDS[axis] == POLAR_ANGLE || KINDS[axis] == AZIMUTH;
}

// Nothing lies beyond a pole, or beyond the end of a whole turn.
bool isClosed(int axis, float end) {
  if (KINDS[axis] == AZIMUTH) return uGridHigh[axis] - uGridLow[axis] > TURN - ANGLE_SLACK;
  return KINDS[axis] == POLAR_ANGLE && DIMENSIONS == 3 && abs(end - 0.25 * TURN) > 0.25 * TURN - ANGLE_SLACK;
}

vec3 placed(vec3 position) {
  return uPlacement.xyz + uPlacement.w * position;
}

// An azimuth comes out within half a turn of `near`.
vec3 coordinatesOf(vec3 point, vec3 near) {
  vec3 coordinates = vec3(0.5);
  for (int axis = 0; axis < DIMENSIONS; axis++) {
    int kind = KINDS[axis];
    if (kind == LENGTH) coordinates[axis] = point[DIRECTIONS[axis]];
    else if (kind == CYLINDRICAL_RADIUS) coordinates[axis] = length(point.xy);
    else if (kind == SPHERICAL_RADIUS) coordinates[axis] = DIMENSIONS == 3 ? length(point) : length(point.xy);
    else if (kind == POLAR_ANGLE) coordinates[axis] = DIMENSIONS == 3 ? angleOf(point.z, length(point.xy)) : angleOf(point.y, point.x);
    else {
      float azimuth = angleOf(point.x, point.y);
      coordinates[axis] = azimuth + TURN * round((near[axis] - azimuth) / TURN);
    }
  }
  return coordinates;
}

float storedWall(int axis, int n) {
  return texelFetch(uWalls, tablePlace(uFirstWall[axis] + n), 0).x;
}

float wallAt(int axis, float rootIndex) {
  float n = min(rootIndex * uWallsPerCell[axis], float(uIntervals[axis]));
  if (uEven[axis] == 1) return mix(uGridLow[axis], uGridHigh[axis], n / float(uIntervals[axis]));
  int below = min(int(n), uIntervals[axis] - 1);
  return mix(storedWall(axis, below), storedWall(axis, below + 1), n - float(below));
}

float rootIndexOf(int axis, float coordinate) {
  float n = (coordinate - uGridLow[axis]) / (uGridHigh[axis] - uGridLow[axis]) * float(uIntervals[axis]);
  if (uEven[axis] == 0) {
    int low = 0;
    int high = uIntervals[axis];
    while (high - low > 1) {
      int middle = (low + high) >> 1;
      if (storedWall(axis, middle) <= coordinate) low = middle;
      else high = middle;
    }
    float wall = storedWall(axis, low);
    n = float(low) + (coordinate - wall) / (storedWall(axis, high) - wall);
  }
  return clamp(n, 0.0, float(uIntervals[axis]) * (1.0 - 2e-7)) / uWallsPerCell[axis];
}

// A region with its walls. Outside the grid, they are the grid's own.
struct Leg {
  Region region;
  float exit;
  float cellsCrossed;
  vec3 from;
  vec3 path;
  vec3 low;
  vec3 high;
};

Leg legAround(vec3 point, inout Node node, int needed) {
  Leg leg;
  leg.region.drawn = false;
  leg.region.owner = NOWHERE;
  leg.low = uGridLow;
  leg.high = uGridHigh;
  vec3 coordinates = coordinatesOf(point, 0.5 * (uGridLow + uGridHigh));
  vec3 rootIndex = vec3(0.0);
  for (int axis = 0; axis < DIMENSIONS; axis++) {
    bool isBelow = coordinates[axis] < uGridLow[axis];
    if ((isBelow || coordinates[axis] > uGridHigh[axis]) && !isClosed(axis, isBelow ? uGridLow[axis] : uGridHigh[axis])) return leg;
    rootIndex[axis] = rootIndexOf(axis, coordinates[axis]);
  }
  leg.region = locate(rootIndex, node, needed);
  for (int axis = 0; axis < DIMENSIONS; axis++) {
    float cellsPerRoot = node.cellsPerUnit[axis];
    leg.low[axis] = wallAt(axis, float(leg.region.low[axis] - node.anchor[axis]) / cellsPerRoot);
    leg.high[axis] = wallAt(axis, float(leg.region.high[axis] - node.anchor[axis]) / cellsPerRoot);
  }
  return leg;
}

vec3 inCellOf(Leg leg, vec3 point) {
  return clamp((coordinatesOf(point, 0.5 * (leg.low + leg.high)) - leg.low) / (leg.high - leg.low), 0.0, 1.0);
}

Spot spotAt(vec3 position) {
  Node node = NOWHERE;
  vec3 point = placed(position);
  Leg leg = legAround(point, node, SHOWN);
  vec3 extent = leg.high - leg.low;
  vec3 sides = extent;
  for (int axis = 0; axis < DIMENSIONS; axis++) sides[axis] *= isAngle(axis) ? length(point) : 1.0;
  // The middle one of the three.
  float size = max(min(sides.x, sides.y), min(max(sides.x, sides.y), sides.z));
  return spotIn(leg.region, inCellOf(leg, point), extent, vec3(size / uPlacement.w));
}

vec3 coordinateShift(vec3 position, vec3 move) {
  vec3 here = coordinatesOf(placed(position), vec3(0.0));
  return coordinatesOf(placed(position + move), here) - here;
}

Leg legFrom(Ray ray, float t, inout Node node) {
  // Far enough past a wall that rounding cannot put the point back.
  float nudge = 2e-5 * length(placed(pointAt(ray, t))) / uPlacement.w + 4.0 * NUDGE * (abs(t) + 1.0);
  vec3 point = placed(pointAt(ray, t + nudge));
  Leg leg = legAround(point, node, DRAW);
  float behind = -0.5 * nudge * uPlacement.w;
  float distance = FAR;
  for (int axis = 0; axis < 3; axis++) {
    // A whole turn has no walls.
    if (KINDS[axis] == AZIMUTH && leg.high[axis] - leg.low[axis] > TURN - ANGLE_SLACK) continue;
    for (int side = 0; side < 2; side++) {
      float wall = side == 0 ? leg.low[axis] : leg.high[axis];
      distance = min(distance, distanceToWall(KINDS[axis], DIRECTIONS[axis], wall, point, ray.direction, behind));
    }
  }
  leg.exit = min(ray.end, t + nudge + max(distance, 0.0) / uPlacement.w);
  leg.cellsCrossed = 1.5;
  leg.from = placed(pointAt(ray, t));
  leg.path = (leg.exit - t) * uPlacement.w * ray.direction;
  return leg;
}

vec3 positionOn(Leg leg, float share) {
  return vec3(leg.region.cell) + inCellOf(leg, leg.from + share * leg.path);
}
