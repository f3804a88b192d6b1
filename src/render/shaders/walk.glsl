// Walks a ray through the nested levels. The mode supplies what happens on the way:
//   vec2 measure(vec2 texels)
//   void gather(vec2 from, vec2 to, float t, float span, int level)
//   bool isDone()
//   float stepsAcross(float cells, float length)

const int MOST_LEGS = 16384;

void walk(Ray ray) {
  Node node = NOWHERE;
  float t = ray.start;
  for (int n = 0; n < MOST_LEGS && t < ray.end && !isDone(); n++) {
    Leg leg = legFrom(ray, t, node);
    if (leg.region.drawn) {
      ivec3 first = firstTexel(leg.region.owner);
#ifdef EXACT_CELLS
      float steps = ceil(max(stepsAcross(0.0, leg.exit - t), 1.0));
      vec2 from = measure(texelAt(first + leg.region.cell));
#else
      float steps = ceil(clamp(stepsAcross(leg.cellsCrossed, leg.exit - t), 1.0, 256.0));
      vec2 from = measure(filteredAt(first, positionOn(leg, 0.0)));
#endif
      float share = 1.0 / steps;
      float span = (leg.exit - t) * share;
      for (float step = 1.0; step <= steps; step++) {
#ifdef EXACT_CELLS
        vec2 to = from;
#else
        vec2 to = measure(filteredAt(first, positionOn(leg, step * share)));
#endif
        gather(from, to, t + (step - 1.0) * span, span, levelOf(leg.region.owner));
        from = to;
      }
    }
    t = leg.exit;
  }
}
