// Gives the pixel its colour or its numbers. Numbers go out as bits, since only an extension can draw into floats.

#if OUTPUT == PICTURE
out vec4 result;

void put(vec4 color) {
  result = color;
}
#else
out uvec4 result;

void put(vec4 numbers) {
  result = floatBitsToUint(numbers);
}
#endif
