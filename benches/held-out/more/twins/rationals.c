/* C twins of the Floor programs. Run as: rationals NAME SIZE */
#include <gmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define PRIME 1000000007UL

static void show(const mpz_t x) { printf("%lu\n", mpz_fdiv_ui(x, PRIME)); }

static void middlesquare(long n) {
    mpz_t s, total, w, x, t;
    mpz_inits(s, total, w, x, t, NULL);
    while (n-- > 0) {
        mpz_fdiv_q_2exp(total, s, 128);
        mpz_fdiv_q_2exp(w, s, 64);
        mpz_fdiv_r_2exp(w, w, 64);
        mpz_fdiv_r_2exp(x, s, 64);
        mpz_add_ui(w, w, 13091206342165455529UL);
        mpz_fdiv_r_2exp(w, w, 64);
        mpz_mul(t, x, x);
        mpz_add(t, t, w);
        mpz_fdiv_r_2exp(t, t, 64);
        mpz_fdiv_q_2exp(x, t, 32);
        mpz_fdiv_r_2exp(t, t, 32);
        mpz_mul_2exp(t, t, 32);
        mpz_add(x, x, t);
        mpz_fdiv_r_2exp(t, x, 32);
        mpz_add(s, total, t);
        mpz_mul_2exp(s, s, 64);
        mpz_add(s, s, w);
        mpz_mul_2exp(s, s, 64);
        mpz_add(s, s, x);
    }
    mpz_fdiv_q_2exp(s, s, 128);
    show(s);
}

static void tribonacci(long n) {
    mpz_t s, a, b, c, e30, e60, m;
    mpz_inits(s, a, b, c, e30, e60, m, NULL);
    mpz_ui_pow_ui(e30, 10, 30);
    mpz_ui_pow_ui(e60, 10, 60);
    mpz_sub_ui(m, e30, 11);
    mpz_set_ui(s, 1);
    while (n-- > 0) {
        mpz_fdiv_qr(b, c, s, e30);
        mpz_fdiv_qr(a, b, b, e30);
        mpz_add(a, a, b);
        mpz_add(a, a, c);
        mpz_fdiv_r(s, a, m);
        mpz_addmul(s, b, e60);
        mpz_addmul(s, c, e30);
    }
    mpz_fdiv_q(s, s, e60);
    show(s);
}

static void bounce(long n) {
    const unsigned long field = 1000000000000, bias = field / 2;
    mpz_t s, count, h, v;
    mpz_inits(s, count, h, v, NULL);
    mpz_set_ui(s, field + 100000000);
    mpz_mul_ui(s, s, field);
    mpz_add_ui(s, s, bias);
    while (n-- > 0) {
        mpz_fdiv_qr_ui(h, v, s, field);
        mpz_fdiv_qr_ui(count, h, h, field);
        mpz_sub_ui(v, v, bias);
        mpz_add(h, h, v);
        mpz_sub_ui(v, v, 9810);
        if (mpz_sgn(h) < 0) {
            mpz_add_ui(count, count, 1);
            mpz_neg(h, h);
            mpz_mul_si(v, v, -9);
            mpz_add_ui(v, v, 5);
            mpz_fdiv_q_ui(v, v, 10);
            if (mpz_cmp_ui(v, 200000) < 0) mpz_add_ui(v, v, 1500000);
        }
        mpz_mul_ui(s, count, field);
        mpz_add(s, s, h);
        mpz_mul_ui(s, s, field);
        mpz_add(s, s, v);
        mpz_add_ui(s, s, bias);
    }
    show(s);
}

static void montgomery(long n) {
    mpz_t s, x, i, t, m, p, inverse;
    mpz_inits(s, x, i, t, m, p, inverse, NULL);
    mpz_set_str(p, "fffffffffffffffffffffffffffffffeffffffffffffffff", 16);
    mpz_set_str(inverse, "340282366920938463444927863358058659841", 10);
    mpz_ui_pow_ui(s, 3, 100);
    mpz_mul_2exp(s, s, 32);
    while (n-- > 0) {
        mpz_fdiv_q_2exp(x, s, 32);
        mpz_fdiv_r_2exp(i, s, 32);
        mpz_mul(t, x, x);
        mpz_add(t, t, i);
        mpz_fdiv_r_2exp(x, t, 192);
        mpz_mul(m, x, inverse);
        mpz_fdiv_r_2exp(m, m, 192);
        mpz_addmul(t, m, p);
        mpz_fdiv_q_2exp(t, t, 192);
        if (mpz_cmp(t, p) >= 0) mpz_sub(t, t, p);
        mpz_mul_2exp(s, t, 32);
        mpz_add(s, s, i);
        mpz_add_ui(s, s, 1);
    }
    mpz_fdiv_q_2exp(s, s, 32);
    show(s);
}

static void sensor(long n) {
    const unsigned long field = 10000000000;
    mpz_t s, change, high, low, seed, old, new;
    mpz_inits(s, change, high, low, seed, old, new, NULL);
    mpz_set_ui(s, 999999 * field + 2024);
    while (n-- > 0) {
        mpz_fdiv_qr_ui(change, seed, s, field);
        mpz_fdiv_qr_ui(change, low, change, field);
        mpz_fdiv_qr_ui(change, high, change, field);
        mpz_fdiv_r_ui(old, s, 1000000);
        mpz_mul_ui(seed, seed, 48271);
        mpz_fdiv_r_ui(seed, seed, 2147483647);
        mpz_fdiv_r_ui(new, seed, 1000000);
        mpz_sub(old, new, old);
        mpz_abs(old, old);
        mpz_add(change, change, old);
        if (mpz_cmp(high, new) < 0) mpz_set(high, new);
        if (mpz_cmp(new, low) < 0) mpz_set(low, new);
        mpz_mul_ui(s, change, field);
        mpz_add(s, s, high);
        mpz_mul_ui(s, s, field);
        mpz_add(s, s, low);
        mpz_mul_ui(s, s, field);
        mpz_add(s, s, seed);
    }
    show(s);
}

/* Loops end at a fixed point, as Floor's iterations do. */
static void happy(long n) {
    int64_t s = 10000000;
    while (n-- > 0) {
        int64_t x = s / 10000000;
        for (int k = 0; k < 30 && x != 1 && x != 4; k++) {
            x *= 1000;
            for (int j = 0; j < 7 && x >= 1000; j++) {
                int64_t d = x / 1000 % 10;
                x = x / 10000 * 1000 + x % 1000 + d * d;
            }
        }
        s += 10000000 + (x == 1);
    }
    printf("%ld\n", s % 10000000);
}

static void balanced(long n) {
    int64_t s = 3L << 31;
    while (n-- > 0) {
        int64_t i = s >> 32, t = i * 32;
        for (int k = 0; k < 16 && t >= 32; k++) {
            int64_t x = t >> 5, q = (x + 1) / 3, d = x - 3 * q;
            t = q * 32 + (t & 31) + d * d;
        }
        s += (1L << 32) + (i & 1 ? -t : t) * t * t;
    }
    printf("%ld\n", (s & 0xffffffff) - (1L << 31));
}

static void residues(long n) {
    const uint64_t mask = (1 << 20) - 1;
    uint64_t s = 1 << 20;
    while (n-- > 0) {
        uint64_t t = (500001UL << 40) + (s >> 20 << 20) + 1;
        for (int k = 0; k < 19; k++) {
            uint64_t e = t >> 40, b = t >> 20 & mask, r = t & mask;
            t = (e / 2 << 40) + (b * b % 1000003 << 20) + (e & 1 ? r * b % 1000003 : r);
        }
        s += (1 << 20) + ((t & mask) == 1);
    }
    printf("%lu\n", s & mask);
}

static void ratio(mpq_t q, long top, long bottom) {
    mpq_set_si(q, top, bottom);
    mpq_canonicalize(q);
}

static int inside(const mpq_t x) { return mpq_sgn(x) > 0 && mpq_cmp_ui(x, 1, 1) < 0; }

static void crossings(long n) {
    mpq_t a, b, c, d;
    mpq_inits(a, b, c, d, NULL);
    int64_t s = 0;
    while (n-- > 0) {
        int64_t i = s / 10000000;
        s += 10000000;
        ratio(a, i % 13 - 6, i % 7 + 1);
        ratio(b, i % 11, 10);
        ratio(c, i % 17 - 8, i % 5 + 1);
        ratio(d, i % 19, 18);
        mpq_sub(c, a, c);
        if (!mpq_sgn(c)) continue;
        mpq_sub(d, d, b);
        mpq_div(d, d, c);
        if (!inside(d)) continue;
        mpq_mul(d, a, d);
        mpq_add(d, d, b);
        s += inside(d);
    }
    printf("%ld\n", s % 10000000);
}

static void floor_of(mpz_t z, const mpq_t q) { mpz_fdiv_q(z, mpq_numref(q), mpq_denref(q)); }

static void ratchet(long n) {
    mpq_t s, t, half, teeth;
    mpz_t z;
    mpq_inits(s, t, half, teeth, NULL);
    mpz_init(z);
    ratio(half, 1, 2);
    ratio(teeth, 12, 1);
    for (;;) {
        floor_of(z, s);
        long i = mpz_get_si(z) / 10000000;
        mpq_set_si(t, i * 10000000, 1);
        mpq_sub(s, s, t);
        if (n-- <= 0) break;
        ratio(t, i % 5 + 1, i % 9 + 2);
        mpq_add(s, s, t);
        if (i % 7 == 0) {
            mpq_mul(s, s, teeth);
            mpq_add(s, s, half);
            floor_of(z, s);
            mpq_set_z(s, z);
            mpq_div(s, s, teeth);
        }
        mpq_set_si(t, (i + 1) * 10000000, 1);
        mpq_add(s, s, t);
    }
    gmp_printf("%Qd\n", s);
}

/* s = a + 1/b, for b above 1. The sum (a*b + 1)/b is already in lowest terms. */
static void pack(mpq_t s, const mpz_t a, const mpz_t b) {
    mpz_mul(mpq_numref(s), a, b);
    mpz_add_ui(mpq_numref(s), mpq_numref(s), 1);
    mpz_set(mpq_denref(s), b);
}

/* t is scratch space. */
static void unpack(mpz_t a, mpz_t b, const mpq_t s, mpq_t t) {
    floor_of(a, s);
    mpq_set_z(t, a);
    mpq_sub(t, s, t);
    mpq_inv(t, t);
    mpz_set(b, mpq_numref(t));
}

static void leslie(long n) {
    mpq_t s, t;
    mpz_t adults, young, next;
    mpq_inits(s, t, NULL);
    mpz_inits(adults, young, next, NULL);
    ratio(s, 4001, 40);
    while (n-- > 0) {
        unpack(adults, young, s, t);
        mpz_mul_ui(next, adults, 4);
        mpz_fdiv_q_ui(next, next, 5);
        mpz_fdiv_q_2exp(young, young, 1);
        mpz_add(next, next, young);
        mpz_mul_ui(young, adults, 3);
        pack(s, next, young);
    }
    unpack(adults, young, s, t);
    mpz_add(adults, adults, young);
    show(adults);
}

static void lame(long n) {
    mpq_t s, t;
    mpz_t a, b;
    mpq_inits(s, t, NULL);
    mpz_inits(a, b, NULL);
    mpz_ui_pow_ui(a, 7, n);
    mpz_add_ui(a, a, 2);
    mpz_ui_pow_ui(b, 5, n);
    mpz_add_ui(b, b, 3);
    pack(s, a, b);
    while (n-- > 0) {
        unpack(a, b, s, t);
        mpz_fdiv_r(a, a, b);
        if (mpz_cmp_ui(a, 2) < 0) break;
        pack(s, b, a);
    }
    unpack(a, b, s, t);
    mpz_add(a, a, b);
    show(a);
}

static void proth(long n) {
    mpz_t x, m, t;
    mpz_inits(x, m, t, NULL);
    mpz_set_ui(m, 3);
    mpz_mul_2exp(m, m, n);
    mpz_add_ui(m, m, 1);
    mpz_set_ui(x, 125);
    while (--n > 0) {
        mpz_mul(t, x, x);
        mpz_fdiv_r(x, t, m);
    }
    show(x);
}

static void napier(long n) {
    mpz_t s, one;
    mpz_inits(s, one, NULL);
    mpz_ui_pow_ui(one, 10, 3 * n);
    mpz_mul_ui(s, one, 1000000);
    mpz_add_ui(s, s, n);
    while (n-- > 0) {
        unsigned long k = mpz_fdiv_q_ui(s, s, 1000000);
        mpz_fdiv_q_ui(s, s, k);
        mpz_add(s, s, one);
        mpz_mul_ui(s, s, 1000000);
        mpz_add_ui(s, s, k - 1);
    }
    mpz_fdiv_q_ui(s, s, 1000000);
    show(s);
}

static long pair_weight(long x) { return 3 * (x % 10) + x / 10 % 10; }
static long four(long x) { return pair_weight(x) + pair_weight(x / 100); }

static void barcodes(long n) {
    long s = 0;
    while (n-- > 0) {
        long x = 400638000000 + 37 * (s % 1000000000);
        long weight = four(x) + four(x / 10000) + four(x / 100000000);
        s += 1 + 1000000000 * ((10 - weight % 10) % 10);
    }
    printf("%ld\n", s / 1000000000);
}

static void swaps(long n) {
    mpz_t s, x, y, d, t, u;
    mpz_inits(s, x, y, d, t, u, NULL);
    mpz_ui_pow_ui(t, 10, 24);
    mpz_mul_ui(s, t, 5);
    mpz_mul_2exp(s, s, 96);
    mpz_addmul_ui(s, t, 3);
    while (n-- > 0) {
        mpz_fdiv_q_2exp(x, s, 96);
        mpz_fdiv_r_2exp(y, s, 96);
        mpz_add(t, x, y);
        mpz_fdiv_q_ui(u, x, 5000);
        mpz_fdiv_r(d, t, u);
        mpz_add_ui(d, d, 1000000000000000000UL);
        mpz_mul_ui(u, d, 997);
        mpz_mul(t, u, y);
        mpz_addmul_ui(u, x, 1000);
        mpz_fdiv_q(t, t, u);
        mpz_sub(s, y, t);
        mpz_mul_2exp(s, s, 96);
        mpz_add(s, s, x);
        mpz_add(s, s, d);
    }
    printf("%lu\n", mpz_fdiv_ui(s, PRIME));
}

static void gears(long n) {
    mpq_t product, t, low, rim, pi, half;
    mpz_t whole;
    mpq_inits(product, t, low, rim, pi, half, NULL);
    mpz_init(whole);
    ratio(low, 3, 4);
    ratio(rim, 311, 5);
    ratio(pi, 22, 7);
    ratio(half, 1, 2);
    long s = 0;
    while (n-- > 0) {
        long i = s % 100000000;
        ratio(product, 28 + i % 25, 11 + i % 23);
        ratio(t, i % 7, 12);
        mpq_add(t, low, t);
        mpq_mul(product, product, t);
        ratio(t, 23 + i % 19, 5);
        mpq_add(t, rim, t);
        mpq_mul(t, pi, t);
        mpq_mul(product, product, t);
        mpq_add(product, product, half);
        mpz_fdiv_q(whole, mpq_numref(product), mpq_denref(product));
        s += 1 + 100000000 * mpz_get_si(whole);
    }
    printf("%ld\n", s / 100000000);
}

static void champernowne(long n) {
    mpz_t x;
    mpz_init_set_ui(x, 100000);
    while (n-- > 0) {
        unsigned long last = mpz_fdiv_ui(x, 1000000);
        mpz_mul_ui(x, x, 1000000);
        mpz_add_ui(x, x, last + 1);
    }
    mpz_mul(x, x, x);
    printf("%lu\n", mpz_fdiv_ui(x, PRIME));
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(long);
    } twins[] = {
        {"middlesquare", middlesquare}, {"tribonacci", tribonacci}, {"bounce", bounce}, {"montgomery", montgomery},
        {"sensor", sensor}, {"happy", happy}, {"balanced", balanced}, {"residues", residues},
        {"crossings", crossings}, {"ratchet", ratchet}, {"leslie", leslie}, {"lame", lame},
        {"proth", proth}, {"napier", napier}, {"barcodes", barcodes}, {"swaps", swaps},
        {"gears", gears}, {"champernowne", champernowne},
    };
    for (size_t i = 0; argc == 3 && i < sizeof twins / sizeof *twins; i++) {
        if (strcmp(argv[1], twins[i].name) == 0) {
            twins[i].run(atol(argv[2]));
            return 0;
        }
    }
    fputs("usage: rationals NAME SIZE\n", stderr);
    return 2;
}
