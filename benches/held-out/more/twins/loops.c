// loops NAME SIZE
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long pluck(long n) {
  static double y[2001], v[2001];
  for (int i = 1; i < 2000; i++) y[i] = 1 - abs(i - 1000) / 1000.0;
  for (long t = 0; t < n; t++) {
    for (int i = 1; i < 2000; i++) v[i] = 0.9999 * v[i] + 0.4 * (y[i - 1] + y[i + 1] - 2 * y[i]);
    for (int i = 1; i < 2000; i++) y[i] += v[i];
  }
  double total = 0;
  for (int i = 1; i < 2000; i++) total += fabs(y[i]);
  return (long)floor(1000 * total);
}

static long stencil(long n) {
  static uint8_t back[1536], sprite[1536], mask[1536], out[1536];
  for (int i = 0; i < 1536; i++) {
    back[i] = i * 7;
    sprite[i] = i * i / 8;
    mask[i] = i * 37 + 11;
  }
  uint16_t sum = 0;
  for (long t = 1; t <= n; t++) {
    for (int i = 0; i < 1536; i++) out[i] = (back[i] & ~mask[i]) | (sprite[i] & mask[i]);
    for (int i = 0; i < 1536; i++) back[i] = out[i] + t;
    for (int i = 0; i < 1536; i++) sprite[i] += mask[i];
    sum += out[t & 1023];
  }
  return sum;
}

static long altitude(long n) {
  static uint16_t height[1200], rate[1200];
  for (int i = 0; i < 1200; i++) {
    height[i] = i * 53 / 7;
    rate[i] = i * 29 & 63;
  }
  uint16_t sum = 0;
  for (long t = 0; t < n; t++) {
    for (int i = 0; i < 1200; i++) {
      uint16_t x = (height[i] + rate[i]) & 16383;
      height[i] = x < 16370 ? x : 16370;
    }
    for (int i = 0; i < 1200; i++) sum += height[i];
  }
  return sum;
}

int main(int argc, char **argv) {
  if (argc != 3) return 1;
  long n = atol(argv[2]);
  if (!strcmp(argv[1], "pluck")) printf("%ld\n", pluck(n));
  if (!strcmp(argv[1], "stencil")) printf("%ld\n", stencil(n));
  if (!strcmp(argv[1], "altitude")) printf("%ld\n", altitude(n));
}
