// From a texel to a colour on the screen.

// The gain before the scale's function, then the gain and the shift after it. SCALE and COLOR_SCALE name the functions.
uniform vec3 uScale;
uniform vec3 uColorScale;
uniform sampler2D uRamp;
uniform vec3 uBackground;
uniform bool uTransparent;

// 0 at the range's minimum, 1 at its maximum. Under LOG, zero and less come out far below the range.
float normalizeOn(int scale, vec3 terms, float texel) {
  float x = texel * terms.x;
  if (scale == LOG) x = log2(clamp(x, 2e-38, 1e38));
  if (scale == SYMLOG) x = sign(x) * log2(1.0 + min(abs(x), 1e38));
  return clamp(x * terms.y + terms.z, -64.0, 64.0);
}

float normalizeField(float texel) {
  return normalizeOn(SCALE, uScale, texel);
}

float normalizeColor(float texel) {
  return normalizeOn(COLOR_SCALE, uColorScale, texel);
}

// In linear light.
vec3 rampAt(float fraction) {
  COUNT_FETCHES(1);
  return textureLod(uRamp, vec2((clamp(fraction, 0.0, 1.0) * float(RAMP_SIZE - 1) + 0.5) / float(RAMP_SIZE), 0.5), 0.0).rgb;
}

vec3 colorOf(float texel) {
  return rampAt(normalizeColor(texel));
}

vec3 encodeSrgb(vec3 light) {
  return mix(12.92 * light, 1.055 * pow(max(light, 1e-9), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}

// `shown` is the pixel over the background. For transparent output, returns the colour and alpha that give `shown` when
// composited over the background in sRGB. Gas that emits more than it absorbs needs more alpha than `coverage`.
vec4 pixelOf(vec3 shown, float coverage) {
  if (!uTransparent) return vec4(shown, 1.0);
  vec3 background = encodeSrgb(uBackground);
  vec3 added = clamp(shown, 0.0, 1.0) - background;
  vec3 needed = added / max(1.0 - background, 0.01);
  float alpha = clamp(max(coverage, max(needed.r, max(needed.g, needed.b))), 0.0, 1.0);
  return vec4(background + added / max(alpha, 1e-3), alpha);
}
