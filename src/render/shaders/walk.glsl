// Walks a ray through the nested levels. The mode supplies what happens on the way:
//   vec2 measure(vec2 texels)
//   void gather(vec2 from, vec2 to, float t, float span, int level)
//   bool isDone()
//   float stepsAcross(float cells, float length)

const int MOST_LEGS = 16384;

void walk(Ray ray) {
  Node node = NOWHERE;
  float t = ray.start;
  int legs = 0;
  if (!(t < ray.end)) return;
  do {
    Leg leg = legFrom(ray, t, node);
    if (leg.region.drawn) {
      ivec3 first = firstTexel(leg.region.owner);
#ifdef EXACT_CELLS
      float steps = ceil(max(stepsAcross(0.0, leg.exit - t), 1.0));
      vec2 from = measure(texelAt(first + leg.region.cell));
#else
      float steps = round(clamp(stepsAcross(leg.cellsCrossed, leg.exit - t), 1.0, 256.0));
      vec2 from = measure(filteredAt(first, positionOn(leg, 0.0)));
#endif
      float share = 1.0 / steps;
      float span = (leg.exit - t) * share;
      float step = 0.0;
      do {
#ifdef EXACT_CELLS
        vec2 to = from;
#else
        vec2 to = measure(filteredAt(first, positionOn(leg, (step + 1.0) * share)));
#endif
        gather(from, to, t + step * span, span, levelOf(leg.region.owner));
        from = to;
      } while (++step < steps);
    }
    t = leg.exit;
  } while (all(bvec3(++legs < MOST_LEGS, t < ray.end, !isDone())));
}
