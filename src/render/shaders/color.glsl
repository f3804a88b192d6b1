// From a texel to a colour on the screen.

// The gain before the scale's function, then the gain and the shift after it. SCALE and COLOR_SCALE name the functions.
uniform vec3 uScale;
uniform vec3 uColorScale;
uniform sampler2D uRamp;
uniform vec3 uBackground;
uniform bool uTransparent;

// 0 at the range's minimum, 1 at its maximum. Under LOG, zero and less come out far below the range.
float shareOn(int scale, vec3 terms, float texel) {
  float x = texel * terms.x;
  if (scale == LOG) x = log2(clamp(x, 2e-38, 1e38));
  if (scale == SYMLOG) x = sign(x) * log2(1.0 + min(abs(x), 1e38));
  return clamp(x * terms.y + terms.z, -64.0, 64.0);
}

float shareOf(float texel) {
  return shareOn(SCALE, uScale, texel);
}

float colorShareOf(float texel) {
  return shareOn(COLOR_SCALE, uColorScale, texel);
}

// In linear light.
vec3 rampAt(float share) {
  return textureLod(uRamp, vec2((clamp(share, 0.0, 1.0) * float(RAMP_SIZE - 1) + 0.5) / float(RAMP_SIZE), 0.5), 0.0).rgb;
}

vec3 colorOf(float texel) {
  return rampAt(colorShareOf(texel));
}

vec3 encodeSrgb(vec3 light) {
  return mix(12.92 * light, 1.055 * pow(max(light, 1e-9), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}

// `shown` is the pixel on the background. A transparent one gives that again when laid over the background, as
// programs do it, in sRGB. Gas that glows more than it absorbs needs more alpha than its `cover` for that.
vec4 pixelOf(vec3 shown, float cover) {
  if (!uTransparent) return vec4(shown, 1.0);
  vec3 ground = encodeSrgb(uBackground);
  vec3 added = clamp(shown, 0.0, 1.0) - ground;
  vec3 needed = added / max(1.0 - ground, 0.01);
  float alpha = clamp(max(cover, max(needed.r, max(needed.g, needed.b))), 0.0, 1.0);
  return vec4(ground + added / max(alpha, 1e-3), alpha);
}
