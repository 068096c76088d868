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

int main(int argc, char **argv) {
    static const struct { const char *name; void (*run)(long); } workloads[] = {
        {"sums", sums},       {"rho", rho},       {"pisano", pisano},   {"common", common}, {"tent", tent},
        {"calkin", calkin},   {"heron", heron},   {"stretch", stretch}, {"cubing", cubing}, {"sevens", sevens},
        {"product", product}, {"lowest", lowest}, {"cents", cents},     {"feedback", feedback},
    };
    mpz_inits(a, b, c, d, NULL);
    mpq_inits(s, x, y, NULL);
    for (size_t i = 0; argc == 3 && i < sizeof workloads / sizeof *workloads; i++)
        if (!strcmp(argv[1], workloads[i].name)) return workloads[i].run(atol(argv[2])), 0;
    return fputs("usage: rationals NAME SIZE\n", stderr), 2;
}
