// A plane through the data, which is also how flat data is drawn.
// NUMBERS: the field, 1 where it is drawn, and the level.

out vec4 result;

void main() {
  Backdrop backdrop = backdropOf(pixelRay());
  Spot spot = backdrop.spot;
#if OUTPUT == PICTURE
  result = pixelOf(encodeSrgb(backdrop.color), float(backdrop.distance < FAR));
#elif OUTPUT == DEPTH
  result = vec4(backdrop.distance, float(spot.drawn), 0.0, 0.0);
#else
  result = vec4(spot.texels.x * TEXEL_GAIN, float(spot.drawn), float(spot.level), 0.0);
#endif
}
