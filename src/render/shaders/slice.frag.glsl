// A plane through the data, which is also how flat data is drawn.
// NUMBERS: the field, 1 where it is drawn, and the level.

void main() {
  Backdrop backdrop = backdropOf(pixelRay());
  Spot spot = backdrop.spot;
#if OUTPUT == PICTURE
  put(pixelOf(encodeSrgb(backdrop.color), float(backdrop.distance < FAR)));
#elif OUTPUT == DEPTH
  put(vec4(backdrop.distance, float(spot.drawn), 0.0, 0.0));
#else
  put(vec4(spot.texels.x * TEXEL_GAIN, float(spot.drawn), float(spot.level), 0.0));
#endif
}
