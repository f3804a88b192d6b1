// Walks a ray through the nested levels. The mode supplies what happens on the way:
//   vec2 mapTexels(vec2 texels)
//   void accumulate(vec2 from, vec2 to, float t, float span, int level)
//   bool isDone()
//   float stepsAcross(float cells, float length)

const int MAX_SEGMENTS = 16384;

void walk(Ray ray) {
  int start = TOP;
  float t = ray.start;
  int segments = 0;
  if (!(t < ray.end)) return;
#ifdef LONG_STEPS
  beginRay();
#endif
  do {
    Segment segment = segmentFrom(ray, t, start);
    if (segment.region.drawn) {
      COUNT_SAMPLE;
      ivec3 first = firstTexel(segment.region.owner);
#ifdef EXACT_CELLS
      float steps = ceil(max(stepsAcross(0.0, segment.exit - t), 1.0));
      vec2 from = mapTexels(texelAt(first + segment.region.cell));
#else
      float steps = round(clamp(stepsAcross(segment.cellsCrossed, segment.exit - t), 1.0, 256.0));
      vec2 from = mapTexels(filteredAt(first, positionOn(segment, 0.0)));
#endif
#ifdef LONG_STEPS
      float ordinarySteps = steps;
      steps = beginSegment(segment.region.owner, ordinarySteps, segment.exit - t);
#endif
      float stepFraction = 1.0 / steps;
      float span = (segment.exit - t) * stepFraction;
      float step = 0.0;
      do {
#ifdef EXACT_CELLS
        vec2 to = from;
#else
        COUNT_SAMPLE;
        vec2 to = mapTexels(filteredAt(first, positionOn(segment, (step + 1.0) * stepFraction)));
#endif
        accumulate(from, to, t + step * span, span, levelOf(segment.region.owner));
#ifdef LONG_STEPS
        noteRise(to.x - from.x, step);
#endif
        from = to;
      } while (++step < steps);
#ifdef LONG_STEPS
      bool kept = endSegment(steps, ordinarySteps, segment.exit - t);
      segment.exit = kept ? segment.exit : t;
      start = kept ? start : segment.region.node.index;
#endif
    }
    t = segment.exit;
  } while (all(bvec3(++segments < MAX_SEGMENTS, t < ray.end, !isDone())));
}
