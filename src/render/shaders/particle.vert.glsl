// One vertex is one particle, drawn as a point of a fixed size in pixels.

uniform mat3 uBasis;
uniform float uConvergence;
uniform vec2 uShot;
uniform vec3 uCentreHigh;
uniform vec3 uCentreLow;
uniform float uWidthsPerLength;
uniform vec3 uClipLow;
uniform vec3 uClipHigh;
uniform float uDiameter;
uniform bool uFlat;
uniform sampler2D uRamp;
uniform vec3 uPlainColor;
in vec3 high;
in vec3 low;
in float size;
in float share;
flat out vec3 color;
// In pixels: centre and radius.
flat out vec3 disc;
flat out float beyondCentre;

void main() {
  // Near the centre the high parts cancel exactly, and the low ones keep their digits.
  vec3 position = ((high - uCentreHigh) + (low - uCentreLow)) * uWidthsPerLength;
  vec3 seen = position * uBasis;
  float spread = 1.0 - seen.z * uConvergence;
  if (spread < 1e-3 || any(lessThan(position, uClipLow)) || any(greaterThan(position, uClipHigh))) {
    gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = 1.0;
    return;
  }
  vec2 pixel = seen.xy / spread * min(uShot.x, uShot.y);
  beyondCentre = -seen.z;
  // A deep zoom has particles 1e15 widths away. On flat data, small ones lie on large ones.
  float depth = uFlat ? 0.1 * size : sign(beyondCentre) * log(1.0 + abs(beyondCentre)) / 40.0;
  gl_Position = vec4(2.0 * pixel / uShot, depth, 1.0);
  gl_PointSize = max(1.0, uDiameter * size);
  disc = vec3(pixel + 0.5 * uShot, 0.5 * gl_PointSize);
  color = share < 0.0 ? uPlainColor : textureLod(uRamp, vec2(share, 0.5), 0.0).rgb;
}
