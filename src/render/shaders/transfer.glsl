// From a texel to a colour.

// Entry (i, j) holds emitted light and extinction, averaged over the values from i to j.
uniform highp sampler2D uTransfer;
uniform vec4 uBelowRange;
uniform vec4 uAboveRange;
uniform int uScale;
// The gain before the scale's function, then the gain and the shift after it.
uniform vec3 uScaleTerms;
uniform float uEmission;
uniform vec3 uBackground;

// 0 at the range's minimum, 1 at its maximum.
float shareOf(float texel) {
  float x = texel * uScaleTerms.x;
  if (uScale == LOG) x = x > 0.0 ? log2(min(x, 1e38)) : -1e6;
  else if (uScale == SYMLOG) x = sign(x) * log2(1.0 + min(abs(x), 1e38));
  return clamp(x * uScaleTerms.y + uScaleTerms.z, -64.0, 64.0);
}

vec4 transferAt(vec2 entry) {
#ifdef FILTER_BY_HAND
  ivec2 low = min(ivec2(entry), TRANSFER_SIZE - 2);
  vec2 share = entry - vec2(low);
  vec4 near = mix(texelFetch(uTransfer, low, 0), texelFetch(uTransfer, low + ivec2(1, 0), 0), share.x);
  vec4 far = mix(texelFetch(uTransfer, low + ivec2(0, 1), 0), texelFetch(uTransfer, low + 1, 0), share.x);
  return mix(near, far, share.y);
#else
  return textureLod(uTransfer, (entry + 0.5) / float(TRANSFER_SIZE), 0.0);
#endif
}

// The mean of the transfer function over a step, so that no thin peak in it falls between two samples.
vec4 transferBetween(float from, float to) {
  vec2 ends = vec2(from, to);
  vec2 inside = clamp(ends, 0.0, 1.0);
  vec4 mean = transferAt(inside * float(TRANSFER_SIZE - 1));
  if (inside != ends && inside.x != inside.y) {
    float below = max(0.0, -min(from, to));
    float above = max(0.0, max(from, to) - 1.0);
    mean = (mean * abs(inside.y - inside.x) + uBelowRange * below + uAboveRange * above) / abs(to - from);
  }
  return mean;
}

vec3 encodeSrgb(vec3 light) {
  return mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}

// Light too bright for the screen keeps its hue and pales slowly, where clipping would turn it yellow.
vec3 withinScreen(vec3 light) {
  float peak = max(max(light.r, light.g), max(light.b, 1.0));
  return mix(light / peak, vec3(1.0), 1.0 - inversesqrt(sqrt(peak)));
}

// Less than one step of eight bits, against bands in dark haze.
float dither() {
  return (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) - 0.5) * (0.9 / 255.0);
}
