// Cell geometry of a spherical, cylindrical or stretched grid. cartesian-grid.glsl has the same functions.
//
// Bricks stay in index space, where `locate` gets positions in root cells. Rays cross one cell at a time and meet its
// planes, spheres, cylinders and cones exactly. KINDS and DIRECTIONS say what each axis of the grid measures.

// The cell edges of every axis, in domain sizes or radians.
uniform highp sampler2D uEdges;
uniform ivec3 uFirstEdge;
uniform ivec3 uIntervals;
uniform vec3 uEdgesPerCell;
uniform vec3 uGridLow;
uniform vec3 uGridHigh;
// 1 on axes whose edges are evenly spaced, and need no table lookup.
uniform ivec3 uEvenlySpaced;
// The view's centre and width in domain sizes.
uniform vec4 uViewInDomain;

const float TURN = 6.28318531;
// Stored angles miss the pole or a whole turn by their rounding error.
const float ANGLE_TOLERANCE = 2e-5;

bool isAngle(int axis) {
  return KINDS[axis] == POLAR_ANGLE || KINDS[axis] == AZIMUTH;
}

// Nothing lies beyond a pole, or beyond the end of a whole turn.
bool isClosed(int axis, float end) {
  if (KINDS[axis] == AZIMUTH) return uGridHigh[axis] - uGridLow[axis] > TURN - ANGLE_TOLERANCE;
  return KINDS[axis] == POLAR_ANGLE && DIMENSIONS == 3 && abs(end - 0.25 * TURN) > 0.25 * TURN - ANGLE_TOLERANCE;
}

vec3 toDomain(vec3 position) {
  return uViewInDomain.xyz + uViewInDomain.w * position;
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

float storedEdge(int axis, int n) {
  COUNT_FETCHES(1);
  return texelFetch(uEdges, tableCoord(uFirstEdge[axis] + n), 0).x;
}

float edgeAt(int axis, float rootIndex) {
  float n = min(rootIndex * uEdgesPerCell[axis], float(uIntervals[axis]));
  if (uEvenlySpaced[axis] == 1) return mix(uGridLow[axis], uGridHigh[axis], n / float(uIntervals[axis]));
  int below = min(int(n), uIntervals[axis] - 1);
  return mix(storedEdge(axis, below), storedEdge(axis, below + 1), n - float(below));
}

float rootIndexOf(int axis, float coordinate) {
  float n = (coordinate - uGridLow[axis]) / (uGridHigh[axis] - uGridLow[axis]) * float(uIntervals[axis]);
  if (uEvenlySpaced[axis] == 0) {
    int low = 0;
    int high = uIntervals[axis];
    while (high - low > 1) {
      int middle = (low + high) >> 1;
      if (storedEdge(axis, middle) <= coordinate) low = middle;
      else high = middle;
    }
    float edge = storedEdge(axis, low);
    n = float(low) + (coordinate - edge) / (storedEdge(axis, high) - edge);
  }
  return clamp(n, 0.0, float(uIntervals[axis]) * (1.0 - 2e-7)) / uEdgesPerCell[axis];
}

// A part of a ray within one region. `low` and `high` are the region's edges or, outside the grid, the grid's.
struct Segment {
  Region region;
  float exit;
  float cellsCrossed;
  vec3 from;
  vec3 path;
  vec3 low;
  vec3 high;
};

Segment segmentAround(vec3 point, inout int start, int needed) {
  Segment segment;
  segment.region.drawn = false;
  segment.region.owner = NO_NODE;
  segment.low = uGridLow;
  segment.high = uGridHigh;
  vec3 coordinates = coordinatesOf(point, 0.5 * (uGridLow + uGridHigh));
  vec3 rootIndex = vec3(0.0);
  for (int axis = 0; axis < DIMENSIONS; axis++) {
    bool isBelow = coordinates[axis] < uGridLow[axis];
    if ((isBelow || coordinates[axis] > uGridHigh[axis]) && !isClosed(axis, isBelow ? uGridLow[axis] : uGridHigh[axis])) return segment;
    rootIndex[axis] = rootIndexOf(axis, coordinates[axis]);
  }
  segment.region = locate(rootIndex, start, needed);
  Node node = segment.region.node;
  start = node.index;
  for (int axis = 0; axis < DIMENSIONS; axis++) {
    float cellsPerRoot = node.cellsPerUnit[axis];
    segment.low[axis] = edgeAt(axis, float(segment.region.low[axis] - node.anchor[axis]) / cellsPerRoot);
    segment.high[axis] = edgeAt(axis, float(segment.region.high[axis] - node.anchor[axis]) / cellsPerRoot);
  }
  return segment;
}

vec3 inCellOf(Segment segment, vec3 point) {
  return clamp((coordinatesOf(point, 0.5 * (segment.low + segment.high)) - segment.low) / (segment.high - segment.low), 0.0, 1.0);
}

PointSample sampleAt(vec3 position) {
  int start = TOP;
  vec3 point = toDomain(position);
  Segment segment = segmentAround(point, start, SHOWN);
  vec3 extent = segment.high - segment.low;
  vec3 sides = extent;
  for (int axis = 0; axis < DIMENSIONS; axis++) sides[axis] *= isAngle(axis) ? length(point) : 1.0;
  // The median of the three sides.
  float size = max(min(sides.x, sides.y), min(max(sides.x, sides.y), sides.z));
  return sampleIn(segment.region, inCellOf(segment, point), extent, vec3(size / uViewInDomain.w));
}

vec3 coordinateShift(vec3 position, vec3 move) {
  vec3 here = coordinatesOf(toDomain(position), vec3(0.0));
  return coordinatesOf(toDomain(position + move), here) - here;
}

Segment segmentFrom(Ray ray, float t, inout int start) {
  // Far enough past a face that rounding cannot put the point back.
  float nudge = 2e-5 * length(toDomain(pointAt(ray, t))) / uViewInDomain.w + 4.0 * RELATIVE_EPSILON * (abs(t) + 1.0);
  vec3 point = toDomain(pointAt(ray, t + nudge));
  Segment segment = segmentAround(point, start, DRAW);
  float behind = -0.5 * nudge * uViewInDomain.w;
  float distance = FAR;
  for (int axis = 0; axis < 3; axis++) {
    // A whole turn in azimuth has no faces.
    if (KINDS[axis] == AZIMUTH && segment.high[axis] - segment.low[axis] > TURN - ANGLE_TOLERANCE) continue;
    for (int side = 0; side < 2; side++) {
      float edge = side == 0 ? segment.low[axis] : segment.high[axis];
      distance = min(distance, distanceToFace(KINDS[axis], DIRECTIONS[axis], edge, point, ray.direction, behind));
    }
  }
  segment.exit = min(ray.end, t + nudge + max(distance, 0.0) / uViewInDomain.w);
  segment.cellsCrossed = 1.5;
  segment.from = toDomain(pointAt(ray, t));
  segment.path = (segment.exit - t) * uViewInDomain.w * ray.direction;
  return segment;
}

vec3 positionOn(Segment segment, float fraction) {
  return vec3(segment.region.cell) + inCellOf(segment, segment.from + fraction * segment.path);
}
