// Writes the pixel's colour or numbers. Numbers are written as bits, since float targets need an extension.

#if OUTPUT == PICTURE
out vec4 result;

void writeOutput(vec4 color) {
  result = color;
}
#else
out uvec4 result;

void writeOutput(vec4 numbers) {
#if OUTPUT == COUNTS
  numbers = counts;
#endif
  result = floatBitsToUint(numbers);
}
#endif
