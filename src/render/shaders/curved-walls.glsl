// Angles, and where a ray meets the walls of a curved cell. The built-in trigonometry may be off by 1e-3,
// which would put a point on one side of a wall and its crossing on the other.

const float QUARTER_TURN = 1.57079633;

// Cosine and sine.
vec2 headingOf(float angle) {
  float quarters = round(angle / QUARTER_TURN);
  float x = angle - quarters * QUARTER_TURN;
  float x2 = x * x;
  float sine = x * (1.0 - x2 / 6.0 * (1.0 - x2 / 20.0 * (1.0 - x2 / 42.0 * (1.0 - x2 / 72.0))));
  vec2 heading = vec2(sqrt(1.0 - sine * sine), sine);
  if ((int(quarters) & 1) != 0) heading = vec2(-heading.y, heading.x);
  return (int(quarters) & 2) != 0 ? -heading : heading;
}

// atan(y, x), with one step of Newton's method.
float angleOf(float x, float y) {
  if (x == 0.0 && y == 0.0) return 0.0;
  float guess = atan(y, x);
  vec2 heading = headingOf(guess);
  return guess + (y * heading.x - x * heading.y) / (x * heading.x + y * heading.y);
}

float ahead(float distance, float behind) {
  return distance > behind ? distance : FAR;
}

// The first root of a d² + 2 b d + c that is not behind, in the form that loses no digits.
float firstRoot(float a, float b, float c, float behind) {
  float discriminant = b * b - a * c;
  if (discriminant < 0.0) return FAR;
  float q = -(b + (b < 0.0 ? -1.0 : 1.0) * sqrt(discriminant));
  return min(a == 0.0 ? FAR : ahead(q / a, behind), q == 0.0 ? FAR : ahead(c / q, behind));
}

float distanceToPlane(float height, float climb, float behind) {
  return climb == 0.0 ? FAR : ahead(-height / climb, behind);
}

// A whole plane or double cone stands in for its half: one crossing too many only splits a leg.
float distanceToWall(int kind, int axis, float wall, vec3 point, vec3 direction, float behind) {
  if (kind == LENGTH) return distanceToPlane(point[axis] - wall, direction[axis], behind);
  if (kind == CYLINDRICAL_RADIUS || kind == SPHERICAL_RADIUS) {
    vec3 counted = vec3(1.0, 1.0, kind == SPHERICAL_RADIUS ? 1.0 : 0.0);
    float radius = length(point * counted);
    return firstRoot(dot(direction * counted, direction), dot(point * counted, direction), (radius - wall) * (radius + wall), behind);
  }
  vec2 heading = headingOf(wall);
  if (kind == AZIMUTH) {
    vec2 normal = vec2(-heading.y, heading.x);
    return distanceToPlane(dot(normal, point.xy), dot(normal, direction.xy), behind);
  }
  if (abs(heading.x) < 2e-4) return distanceToPlane(point.z - heading.x * length(point.xy), direction.z, behind);
  vec3 weights = vec3(heading.x * heading.x, heading.x * heading.x, -heading.y * heading.y);
  return firstRoot(dot(direction * weights, direction), dot(point * weights, direction), dot(point * weights, point), behind);
}
