uniform float uLineWidth;
in vec4 color;
in float offset;
in float nearness;
out vec4 result;

void main() {
  // Deep in a zoom, a far edge would cross the picture as a stray line.
  float fade = smoothstep(0.002, 0.02, nearness);
  result = vec4(color.rgb, color.a * fade * clamp(0.5 * uLineWidth + 0.5 - abs(offset), 0.0, 1.0));
}
