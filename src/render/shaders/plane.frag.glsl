// The field in the plane of the view's centre, which is how flat data is drawn.
//   PICTURE  the ramp's colour
//   VALUE    the field, 1 where it is drawn, and the level

out vec4 result;

void main() {
  vec3 position = uBasis * vec3(gl_FragCoord.xy * uScreen.xy + uScreen.zw, 0.0);
  int index = -1;
  Region region = locate(position, index);
  bool inside = all(greaterThanEqual(position, uDomainLow)) && all(lessThan(position, uDomainHigh));
  result = MODE == PICTURE ? vec4(encodeSrgb(uBackground), 1.0) : vec4(0.0);
  if (!inside || !region.drawn) return;

#ifdef EXACT_CELLS
  float texel = cellValue(region.owner, region.cell);
#else
  float texel = filteredValue(firstTexel(region.owner), brickPosition(region.owner, position));
#endif
#if MODE == PICTURE
  float share = shareOf(texel);
  result.rgb = encodeSrgb(transferBetween(share, share).rgb);
#else
  result = vec4(texel * TEXEL_GAIN, 1.0, float(region.owner.level), 0.0);
#endif
}
