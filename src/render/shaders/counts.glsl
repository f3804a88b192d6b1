// The work of a pixel, which only the COUNTS output keeps: samples, searches, bricks visited and texture fetches.

#if OUTPUT == COUNTS
vec4 counts = vec4(0.0);
#define COUNT_SAMPLE counts.x++
#define COUNT_SEARCH counts.y++
#define COUNT_VISIT counts.z++
#define COUNT_FETCHES(number) counts.w += float(number)
#else
#define COUNT_SAMPLE
#define COUNT_SEARCH
#define COUNT_VISIT
#define COUNT_FETCHES(number)
#endif
