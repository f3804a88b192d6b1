// The transfer function: emitted light in rgb, extinction in alpha.

// Entry (i, j) is the mean over the values from i to j.
uniform highp sampler2D uTransfer;
uniform vec4 uBelowRange;
uniform vec4 uAboveRange;

vec4 transferAt(vec2 entry) {
  COUNT_FETCHES(1);
#ifndef FILTER_TRANSFER
  return texelFetch(uTransfer, ivec2(entry + 0.5), 0);
#elif defined(MANUAL_FILTERING)
  COUNT_FETCHES(3);
  ivec2 low = min(ivec2(entry), TRANSFER_SIZE - 2);
  vec2 weight = entry - vec2(low);
  vec4 near = mix(texelFetch(uTransfer, low, 0), texelFetch(uTransfer, low + ivec2(1, 0), 0), weight.x);
  vec4 far = mix(texelFetch(uTransfer, low + ivec2(0, 1), 0), texelFetch(uTransfer, low + 1, 0), weight.x);
  return mix(near, far, weight.y);
#else
  return textureLod(uTransfer, (entry + 0.5) / float(TRANSFER_SIZE), 0.0);
#endif
}

// The mean over a step, so that no thin peak falls between two samples.
vec4 transferBetween(float from, float to) {
  vec2 ends = vec2(from, to);
  vec2 inside = clamp(ends, 0.0, 1.0);
  vec4 mean = transferAt(inside * float(TRANSFER_SIZE - 1));
  // The part of the step outside the range. The small term makes a step of no length count as inside.
  float perLength = 1.0 / (abs(to - from) + 1e-9);
  float within = (abs(inside.y - inside.x) + 1e-9) * perLength;
  float above = max(0.0, max(from, to) - max(1.0, min(from, to))) * perLength;
#ifdef OPAQUE_BELOW
  mean = mean * within + uBelowRange * max(0.0, 1.0 - within - above);
#else
  mean *= within;
#endif
  return mean + uAboveRange * above;
}
