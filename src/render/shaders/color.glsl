// From a texel to a colour on the screen.

// The gain before the scale's function, the gain and the shift after it, and which function it is.
uniform vec4 uScale;
uniform vec4 uColorScale;
uniform sampler2D uRamp;
uniform vec3 uBackground;

// 0 at the range's minimum, 1 at its maximum.
float shareOf(float texel, vec4 scale) {
  float x = texel * scale.x;
  if (scale.w == float(LOG)) x = x > 0.0 ? log2(min(x, 1e38)) : -1e6;
  else if (scale.w == float(SYMLOG)) x = sign(x) * log2(1.0 + min(abs(x), 1e38));
  return clamp(x * scale.y + scale.z, -64.0, 64.0);
}

// In linear light.
vec3 rampAt(float share) {
  return textureLod(uRamp, vec2((clamp(share, 0.0, 1.0) * float(RAMP_SIZE - 1) + 0.5) / float(RAMP_SIZE), 0.5), 0.0).rgb;
}

vec3 colorOf(float texel) {
  return rampAt(shareOf(texel, uColorScale));
}

vec3 encodeSrgb(vec3 light) {
  return mix(12.92 * light, 1.055 * pow(max(light, 1e-9), vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}
