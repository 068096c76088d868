/* The held-out Floor programs in C with GMP: gcc -O2 rationals.c -o rationals -lgmp; rationals NAME SIZE
   Each uses the cheapest type that a C programmer would: int64_t for words, mpz for integers, mpq for fractions. */
#include <gmp.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static mpz_t a, b, c, d;
static mpq_t s, x, y;

static void floor_of(mpq_t out, const mpq_t value) {
    mpz_fdiv_q(mpq_numref(out), mpq_numref(value), mpq_denref(value));
    mpz_set_ui(mpq_denref(out), 1);
}

static void keep_fraction(mpq_t value) { mpz_fdiv_r(mpq_numref(value), mpq_numref(value), mpq_denref(value)); }

static void add_one(mpq_t value) { mpz_add(mpq_numref(value), mpq_numref(value), mpq_denref(value)); }

/* base^exponent + offset */
static void power(mpz_t out, unsigned long base, unsigned long exponent, long offset) {
    mpz_ui_pow_ui(out, base, exponent);
    if (offset < 0) mpz_sub_ui(out, out, -offset);
    else mpz_add_ui(out, out, offset);
}

static void print_checksum(const mpz_t value) { printf("%lu\n", mpz_fdiv_ui(value, 1000000007)); }

static void sums(long n) {
    int64_t total = 0;
    for (int64_t i = 1; i <= n; i++)
        for (int64_t rest = i; rest; rest /= 10) total += rest % 10;
    printf("%ld\n", total);
}

static void rho(long n) {
    int64_t state = 2;
    while (n--) state = (state * state + 1) % 999999937;
    printf("%ld\n", state);
}

static void pisano(long n) {
    const int64_t p = 1000003;
    int64_t state = 1;
    while (n--) state = p * (state % p) + (state / p + state % p) % p;
    printf("%ld\n", state / p);
}

static void common(long n) {
    int64_t total = 0;
    for (int64_t i = 1; i <= n; i++) {
        int64_t first = i, second = 720720;
        while (second) {
            int64_t rest = first % second;
            first = second, second = rest;
        }
        total += first;
    }
    printf("%ld\n", total);
}

static void tent(long n) {
    mpq_set_ui(s, 12345, 1000003);
    while (n--) {
        mpq_neg(x, s);
        add_one(x);
        mpq_mul_2exp(s, mpq_cmp(s, x) < 0 ? s : x, 1);
    }
    gmp_printf("%Qd\n", s);
}

static void calkin(long n) {
    mpq_set_ui(s, 1, 1);
    while (n--) {
        floor_of(x, s);
        mpq_mul_2exp(x, x, 1);
        mpq_sub(s, x, s);
        add_one(s);
        mpq_inv(s, s);
    }
    gmp_printf("%Qd\n", s);
}

static void stretch(long n) {
    mpq_set_ui(s, 1, 77);
    mpq_set_ui(x, 3, 1);
    mpq_set_ui(y, 355, 1013);
    while (n--) {
        mpq_mul(s, s, x);
        mpq_add(s, s, y);
        keep_fraction(s);
    }
    gmp_printf("%Qd\n", s);
}

static void heron(long n) {
    mpq_set_ui(s, 3, 2);
    while (n--) {
        mpq_mul(x, s, s);
        mpq_set_ui(y, 5, 1);
        mpq_div(x, y, x);
        mpq_mul_2exp(s, s, 1);
        mpq_add(s, s, x);
        mpq_set_ui(y, 3, 1);
        mpq_div(s, s, y);
    }
    power(a, 10, 1000, 0);
    mpz_mul(a, a, mpq_numref(s));
    mpz_fdiv_q(a, a, mpq_denref(s));
    print_checksum(a);
}

static void cubing(long n) {
    power(b, 10, 600, 7);
    mpz_set_ui(a, 2);
    while (n--) {
        mpz_pow_ui(c, a, 3);
        mpz_add_ui(c, c, 1);
        mpz_fdiv_r(a, c, b);
    }
    print_checksum(a);
}

static void sevens(long n) {
    power(a, 11, 2 * n, 0);
    for (long i = 0; i < n; i++) {
        unsigned long digit = mpz_fdiv_q_ui(a, a, 10);
        mpz_add_ui(a, a, 5 * digit);
    }
    print_checksum(a);
}

static void feedback(long n) {
    power(a, 3, n / 2, 0);
    power(b, 5, n / 3, 0);
    for (long i = 0; i < 4 * n; i++) {
        int bit = mpz_odd_p(a);
        mpz_fdiv_q_2exp(a, a, 1);
        if (bit) mpz_add(a, a, b);
    }
    print_checksum(a);
}

static void product(long n) {
    mpq_set_ui(s, 5, 2);
    for (long i = 2; i < n; i++) {
        floor_of(x, s);
        mpq_sub(s, s, x);
        add_one(x);
        mpq_div(s, s, x);
        mpq_add(s, s, x);
    }
    print_checksum(mpq_denref(s));
}

static void lowest(long n) {
    power(c, 13, n, 2);
    power(a, 5, n, 4);
    power(b, 3, n, 2);
    mpz_mul(mpq_numref(s), a, c);
    mpz_mul(mpq_denref(s), b, c);
    mpq_canonicalize(s);
    keep_fraction(s);
    mpq_inv(s, s);
    keep_fraction(s);
    mpz_mul_ui(a, mpq_denref(s), 1000000000);
    mpz_fdiv_q(a, a, mpq_numref(s));
    print_checksum(a);
}

static void cents(long n) {
    power(a, 21, n, 1);
    power(b, 20, n, -1);
    mpz_mul_ui(a, a, 100);
    mpz_fdiv_q(c, a, b);
    power(a, 27, n, 4);
    power(b, 25, n, 2);
    mpz_mul_ui(a, a, 3);
    mpz_sub(a, a, b);
    mpz_mul_ui(b, b, 3);
    mpz_cdiv_q(d, a, b);
    mpz_add(c, c, d);
    power(a, 3, n, 0);
    power(b, 2, n, 1);
    mpz_mul_2exp(a, a, 1);
    mpz_add(a, a, b);
    mpz_mul_2exp(b, b, 1);
    mpz_fdiv_q(d, a, b);
    mpz_add(c, c, d);
    print_checksum(c);
}

static void poly1305(long n) {
    mpz_t h, p, r, k, top;
    mpz_inits(h, p, top, NULL);
    mpz_init_set_str(r, "10669302975710760130990824415874176645", 10);
    mpz_init_set_str(k, "79228162514264337593543950319", 10);
    mpz_setbit(p, 130);
    mpz_sub_ui(p, p, 5);
    mpz_setbit(top, 128);
    for (long i = 0; i < n; i++) {
        mpz_add(h, h, top);
        mpz_addmul_ui(h, k, i);
        mpz_mul(h, h, r);
        mpz_mod(h, h, p);
    }
    gmp_printf("%Zd\n", h);
    mpz_clears(h, p, r, k, top, NULL);
}

static void chebyshev(long n) {
    mpz_t x, p, t;
    mpz_inits(p, t, NULL);
    mpz_init_set_ui(x, 9);
    mpz_setbit(p, 255);
    mpz_sub_ui(p, p, 19);
    while (n--) {
        mpz_mul(t, x, x);
        mpz_mul_2exp(t, t, 2);
        mpz_sub_ui(t, t, 3);
        mpz_mod(t, t, p);
        mpz_mul(t, t, x);
        mpz_mod(x, t, p);
    }
    gmp_printf("%Zd\n", x);
    mpz_clears(x, p, t, NULL);
}

static void carry(long n) {
    mpz_t s, digit;
    mpz_init(digit);
    mpz_init_set_ui(s, 88172645463325252);
    mpz_setbit(s, 64);
    while (n--) {
        mpz_fdiv_r_2exp(digit, s, 64);
        mpz_fdiv_q_2exp(s, s, 64);
        mpz_addmul_ui(s, digit, 18391055304419413734u);
    }
    gmp_printf("%Zd\n", s);
    mpz_clears(s, digit, NULL);
}

static void gauss(long n) {
    mpz_t x, one, square;
    mpz_inits(one, square, NULL);
    mpz_init_set_str(x, "14159265358979323846264338327950288419716939937510", 10);
    mpz_ui_pow_ui(one, 10, 50);
    mpz_mul(square, one, one);
    while (n--) {
        mpz_fdiv_q(x, square, x);
        mpz_mod(x, x, one);
        mpz_add_ui(x, x, 12345);
    }
    gmp_printf("%Zd\n", x);
    mpz_clears(x, one, square, NULL);
}

static void easter(long n) {
    long count = 0;
    for (long year = 1583; year < 1583 + n; year++) {
        long a = year % 19, c = year / 100, y = year % 100;
        long h = (19 * a + c - c / 4 - (8 * c + 13) / 25 + 15) % 30;
        long l = (32 + 2 * (c % 4) + 2 * (y / 4) - h - y % 4) % 7;
        count += h + l - 7 * ((a + 11 * h + 22 * l) / 451) < 10;
    }
    printf("%ld\n", count);
}

static void tank(long n) {
    long level = 0, seed = 1;
    while (n--) {
        seed = seed * 48271 % 2147483647;
        level += seed % 201 - 100;
        level = level < 0 ? 0 : level > 5000 ? 5000 : level;
    }
    printf("%ld\n", level * 10000000000 + seed);
}

static void derange(long n) {
    mpz_t d;
    mpz_init_set_ui(d, 1);
    for (long k = 1; k <= n; k++) {
        mpz_mul_ui(d, d, k);
        if (k % 2) mpz_sub_ui(d, d, 1);
        else mpz_add_ui(d, d, 1);
    }
    printf("%lu\n", mpz_fdiv_ui(d, 1000000007));
    mpz_clear(d);
}

static void automorphic(long n) {
    mpz_t x, m, t;
    mpz_inits(m, t, NULL);
    mpz_init_set_ui(x, 5);
    mpz_ui_pow_ui(m, 10, n);
    for (int i = 0; i < 20; i++) {
        mpz_mul(t, x, x);
        mpz_mul_2exp(x, x, 1);
        mpz_ui_sub(x, 3, x);
        mpz_mul(t, t, x);
        mpz_mod(x, t, m);
    }
    printf("%lu\n", mpz_fdiv_ui(x, 1000000007));
    mpz_clears(x, m, t, NULL);
}

static void geometric(long n) {
    mpz_t x, top;
    mpz_inits(x, top, NULL);
    mpz_ui_pow_ui(top, 10, n);
    while (n--) {
        mpz_add(x, x, top);
        mpz_fdiv_q_ui(x, x, 7);
    }
    printf("%lu\n", mpz_fdiv_ui(x, 1000000007));
    mpz_clears(x, top, NULL);
}

static void exchange(long n) {
    mpq_t x, a, b, first, second;
    mpq_inits(x, a, b, first, second, NULL);
    mpq_set_ui(x, 1, 7);
    mpq_set_ui(a, 311, 1009);
    mpq_set_ui(b, 1423, 2003);
    mpq_set_ui(first, 1, 1);
    mpq_sub(first, first, a);
    mpq_sub(second, first, b);
    while (n--) {
        if (mpq_cmp(x, a) < 0) mpq_add(x, x, first);
        else if (mpq_cmp(x, b) < 0) mpq_add(x, x, second);
        else mpq_sub(x, x, b);
    }
    gmp_printf("%Qd\n", x);
    mpq_clears(x, a, b, first, second, NULL);
}

int main(int argc, char **argv) {
    const char *name = argc == 3 ? argv[1] : "";
    long size = argc == 3 ? atol(argv[2]) : 0;
    mpz_inits(a, b, c, d, NULL);
    mpq_inits(s, x, y, NULL);
    if (!strcmp(name, "sums")) return sums(size), 0;
    if (!strcmp(name, "rho")) return rho(size), 0;
    if (!strcmp(name, "pisano")) return pisano(size), 0;
    if (!strcmp(name, "common")) return common(size), 0;
    if (!strcmp(name, "tent")) return tent(size), 0;
    if (!strcmp(name, "calkin")) return calkin(size), 0;
    if (!strcmp(name, "heron")) return heron(size), 0;
    if (!strcmp(name, "stretch")) return stretch(size), 0;
    if (!strcmp(name, "cubing")) return cubing(size), 0;
    if (!strcmp(name, "sevens")) return sevens(size), 0;
    if (!strcmp(name, "product")) return product(size), 0;
    if (!strcmp(name, "lowest")) return lowest(size), 0;
    if (!strcmp(name, "cents")) return cents(size), 0;
    if (!strcmp(name, "feedback")) return feedback(size), 0;
    if (!strcmp(name, "poly1305")) return poly1305(size), 0;
    if (!strcmp(name, "chebyshev")) return chebyshev(size), 0;
    if (!strcmp(name, "carry")) return carry(size), 0;
    if (!strcmp(name, "gauss")) return gauss(size), 0;
    if (!strcmp(name, "easter")) return easter(size), 0;
    if (!strcmp(name, "tank")) return tank(size), 0;
    if (!strcmp(name, "derange")) return derange(size), 0;
    if (!strcmp(name, "automorphic")) return automorphic(size), 0;
    if (!strcmp(name, "geometric")) return geometric(size), 0;
    if (!strcmp(name, "exchange")) return exchange(size), 0;
    return fputs("usage: rationals NAME SIZE\n", stderr), 2;
}
