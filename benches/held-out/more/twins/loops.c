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

static void rainfall(long n) {
  static double rain[4000], gauge[2000];
  long seed = 7, wet = 0;
  for (int i = 0; i < 4000; i++) {
    seed = seed * 16807 % 2147483647;
    rain[i] = seed % 60;
  }
  for (long day = 0; day < n; day++) {
    const double *today = rain + day * 37 % 2000;
    double heavy = 20 + day % 30;
    for (int i = 0; i < 2000; i++) gauge[i] += today[i];
    for (int i = 0; i < 2000; i++) wet += today[i] > heavy;
  }
  double total = 0;
  for (int i = 0; i < 2000; i++) total += gauge[i];
  printf("%.0f %ld %.0f\n", total, wet, gauge[777]);
}

static void portfolio(long n) {
  static double shares[1500], price[1500], beta[1500];
  long seed = 99, check = 0;
  double value = 0, best = 0;
  for (int i = 0; i < 1500; i++) {
    seed = seed * 48271 % 2147483647;
    shares[i] = 1 + seed % 200;
    price[i] = 5000 + seed % 9001;
    beta[i] = seed % 7 - 3;
  }
  for (long day = 0; day < n; day++) {
    double market = day % 5 - 2;
    for (int i = 0; i < 1500; i++) price[i] = price[i] + market * beta[i] + (day % 3 - 1);
    value = 0;
    for (int i = 0; i < 1500; i++) value += shares[i] * price[i];
    if (value > best) best = value;
    check = (check * 3 + (long)value) % 1000003;
  }
  printf("%.0f %.0f %ld\n", value, best, check);
}

static void similarity(long n) {
  static double documents[100][256], query[256];
  long seed = 2024, close = 0;
  double total = 0;
  for (int d = 0; d < 100; d++) {
    for (int i = 0; i < 256; i++) {
      seed = seed * 16807 % 2147483647;
      documents[d][i] = seed / 2147483647.0 - 0.5;
    }
  }
  for (long q = 0; q < n; q++) {
    const double *a = documents[q % 100], *b = documents[(q * 7 + 3) % 100];
    double w = q % 11 / 10.0, norm = 0;
    for (int i = 0; i < 256; i++) query[i] = w * a[i] + (1 - w) * b[i];
    for (int i = 0; i < 256; i++) norm += query[i] * query[i];
    for (int d = 0; d < 100; d++) {
      double dot = 0, squares = 0;
      for (int i = 0; i < 256; i++) {
        dot += query[i] * documents[d][i];
        squares += documents[d][i] * documents[d][i];
      }
      double cosine = dot / sqrt(norm * squares);
      total += cosine * cosine;
      close += cosine > 0.1;
    }
  }
  printf("%.0f %ld\n", floor(total * 1000 + 0.5), close);
}

static void pasture(long n) {
  static double grass[3000], rate[3000], roots[3000];
  for (int i = 0; i < 3000; i++) {
    grass[i] = 0.2 + i % 17 / 40.0;
    rate[i] = 0.05 + i % 29 / 500.0;
    roots[i] = 0.3;
  }
  for (long day = 0; day < n; day++) {
    double grazing = 0.01 + day % 20 / 1000.0;
    for (int i = 0; i < 3000; i++) {
      double x = grass[i];
      grass[i] = x + (rate[i] * x * (1 - x) - grazing * x);
    }
    for (int i = 0; i < 3000; i++) roots[i] = 0.98 * roots[i] + 0.02 * grass[i];
  }
  printf("%.0f %.0f %.0f\n", floor(grass[5] * 1e6 + 0.5), floor(grass[2999] * 1e6 + 0.5), floor(roots[1234] * 1e6 + 0.5));
}

static void overlay(long n) {
  static uint8_t background[1536], mask[768], layer[768], frame[768], trail[768];
  uint16_t seed = 1, check = 0;
  for (int i = 0; i < 1536; i++) {
    seed = seed * 25173 + 13849;
    background[i] = seed >> 8;
  }
  for (int i = 0; i < 768; i++) {
    seed = seed * 25173 + 13849;
    mask[i] = seed >> 8;
    layer[i] = i * 7 & ~mask[i];
  }
  for (long j = 1; j <= n; j++) {
    const uint8_t *view = background + j % 768;
    for (int i = 0; i < 768; i++) frame[i] = (view[i] & mask[i]) | layer[i];
    for (int i = 0; i < 768; i++) trail[i] = (frame[i] + trail[i]) / 2;
  }
  for (int i = 0; i < 768; i++) check = check * 31 + trail[i];
  printf("%d\n", check);
}

int main(int argc, char **argv) {
  if (argc != 3) return 1;
  long n = atol(argv[2]);
  if (!strcmp(argv[1], "pluck")) printf("%ld\n", pluck(n));
  if (!strcmp(argv[1], "stencil")) printf("%ld\n", stencil(n));
  if (!strcmp(argv[1], "altitude")) printf("%ld\n", altitude(n));
  if (!strcmp(argv[1], "rainfall")) rainfall(n);
  if (!strcmp(argv[1], "portfolio")) portfolio(n);
  if (!strcmp(argv[1], "similarity")) similarity(n);
  if (!strcmp(argv[1], "pasture")) pasture(n);
  if (!strcmp(argv[1], "overlay")) overlay(n);
}
