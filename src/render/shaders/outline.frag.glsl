uniform float uLineWidth;
in vec4 color;
in float offset;
out vec4 result;

void main() {
  result = vec4(color.rgb, color.a * clamp(0.5 * uLineWidth + 0.5 - abs(offset), 0.0, 1.0));
}
