/* The held-out workloads in C: gcc -O2 -ffp-contract=off loops.c -o loops -lm; loops NAME SIZE
   Data is double in Math++ and uScript, and uint16_t or float in Grammer. Indices and loop counters are integers. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static long minstd(long *seed) { return *seed = *seed * 16807 % 2147483647; }

static void boxmuller(long n) {
    long seed = 12345;
    double total = 0;
    while (n--) {
        double r = sqrt(-2 * log(minstd(&seed) / 2147483647.0)), a = 2 * M_PI * (minstd(&seed) / 2147483647.0);
        double x = r * cos(a), y = r * sin(a);
        total = total + fabs(x) + cbrt(y * y);
    }
    printf("%.0f\n", floor(total));
}

static void mercator(long n) {
    double total = 0;
    for (long i = 0; i < n; i++) {
        double p = 2.8 * ((double)i / n) - 1.4;
        total = total + fabs(log(tan(M_PI / 4 + p / 2))) + log10(1 / cos(p));
    }
    printf("%.0f\n", floor(total));
}

static void sunlight(long n) {
    double total = 0, lat = 48 * M_PI / 180, tau = 2 * M_PI;
    for (long i = 0; i < n; i++) {
        double day = 365.0 * i / n, decl = 0.409 * sin(tau * (day - 81) / 365), hour = tau * day;
        double height = asin(sin(lat) * sin(decl) - cos(lat) * cos(decl) * cos(hour));
        double bearing = atan2(-sin(hour), -cos(hour) * sin(lat) - tan(decl) * cos(lat));
        total += height > 0.01 ? exp(-0.357 * pow(sin(height), -0.678)) * fmax(cos(bearing), 0) : 0;
    }
    printf("%.0f\n", floor(total));
}

static void average(long n) {
    long seed = 2024;
    double mean = 100;
    for (long i = 0; i < n; i++) {
        double price = (5000 + minstd(&seed) % 10000) / 100.0;
        mean += (price - mean) / 20;
        printf("%ld\n%.2f\n%.17g\n", i, price, mean);
    }
}

static void convert(long n) {
    for (long i = 0; i < n; i++)
        printf("%.15g C = %.15g F, gas volume %.15g\n", (i - 4000) / 100.0, (i * 18 - 40000) / 1000.0, (i + 23315) / 29315.0);
}

static void pixels(long n) {
    uint32_t colour = 0x336699, sum = 0;
    while (n--) {
        colour = (colour * 0x43FD + 0xC39EC3) & 0xFFFFFF;
        uint32_t packed = (colour & 0xF80000) >> 8 | (colour & 0xFC00) >> 5 | (colour & 0xF8) >> 3;
        if (packed == 0xF81F) packed = 0;
        sum = (sum + packed) & 0x3FFFFFFF;
    }
    printf("%u\n", sum);
}

static void postage(long n) {
    static const double base[] = {3.50, 4.90, 7.00, 12.50, 19.90}, per_kilo[] = {0.40, 0.75, 1.10, 2.00, 3.20};
    long total = 0;
    for (long i = 0; i < n; i++) {
        int zone = i % 5, kilos = 1 + i * 7 % 31;
        total += (long)((base[zone] + per_kilo[zone] * kilos + (kilos > 20 ? 2.50 : 0)) * 1.20 * 100 + 0.5);
    }
    printf("%ld\n", total);
}

static void platinum(long n) {
    const double r0 = 100.0, a = 3.9083e-3, b = -5.775e-7, c = -4.183e-12;
    long total = 0;
    for (long i = 0; i < n; i++) {
        double ohms = 20 + 80.0 * i / n, t = 0, miss;
        do {
            miss = r0 * (1 + a * t + b * t * t + c * (t - 100) * t * t * t) - ohms;
            t -= miss / (r0 * (a + 2 * b * t));
        } while (fabs(miss) >= 1e-7);
        total += (long)((t + 273.15) * 1e3);
    }
    printf("%ld\n", total);
}

static void roman(long n) {
    static const int values[] = {1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1};
    static const char signs[][3] = {"M", "CM", "D", "CD", "C", "XC", "L", "XL", "X", "IX", "V", "IV", "I"};
    char forwards[24] = "", room[24] = "";
    long same = 0;
    for (long i = 0; i < n; i++) {
        char *end = forwards, *backwards = room + 23;
        *end++ = *--backwards = '-';
        for (int left = 1 + i % 3999, k = 0; left; k++)
            for (; left >= values[k]; left -= values[k])
                for (const char *c = signs[k]; *c; c++) *end++ = *--backwards = *c;
        *end++ = *--backwards = '-', *end = 0;
        same += !strcmp(forwards, backwards);
    }
    printf("%ld %s\n", same, forwards);
}

static void addresses(long n) {
    char address[24] = "", host[24] = "";
    long listed = 0;
    for (long i = 0; i < n; i++) {
        unsigned serial = i * 40503 % 1048576;
        snprintf(address, sizeof address, "02:1A:7C:%02X:%02X:%02X", serial >> 16, serial >> 8 & 255, serial & 255);
        snprintf(host, sizeof host, "rack%ld-%02X", i % 40, serial & 255);
        listed += !strcmp(address, "02:1A:7C:01:3C:6E") || !strcmp(host, "rack7-81") || !strcmp(host, "rack16-70");
    }
    printf("%ld %s %s\n", listed, address, host);
}

static void kalman(long n) {
    double estimate = 0, variance = 1, squares = 0;
    for (long i = 0; i < n; i++) {
        double reading = i % 1000 / 300.0 + i * 37 % 101 / 170.0, noise = 0.2 + i % 7 / 30.0;
        variance += 0.003;
        double gain = variance / (variance + noise), surprise = reading - estimate;
        estimate += gain * surprise, variance *= 1 - gain, squares += surprise * surprise;
    }
    printf("%.0f\n", floor(squares));
}

static int64_t seed;
static int64_t draw(void) { return seed = seed * 16807 % 2147483647; }
static double uniform(void) { return draw() / 2147483647.0; }

static uint16_t word;
static unsigned next_word(void) { return word = word * 25173u + 13849u; }
static int below(unsigned bound) { return next_word() * bound >> 16; }

static int least(int a, int b) { return a < b ? a : b; }

/* clinic: patients pass through five stations with queues. */

static struct station {
    int servers, busy, head, tail, served, length, longest;
    double mean, waited;
} stations[5];
static struct { double arrived, queued; int station, next; } patients[10000];
static struct event { double time; int patient; } events[64];
static int pending;

static void push(double time, int patient) {
    int i = ++pending;
    for (; i > 1 && time < events[i / 2].time; i /= 2) events[i] = events[i / 2];
    events[i] = (struct event){time, patient};
}

static struct event pop(void) {
    struct event first = events[1], last = events[pending--];
    int i = 1;
    while (2 * i <= pending) {
        int j = 2 * i;
        if (j < pending && events[j + 1].time < events[j].time) j++;
        if (events[j].time >= last.time) break;
        events[i] = events[j];
        i = j;
    }
    events[i] = last;
    return first;
}

static void serve(struct station *s, int p, double now) {
    s->served++;
    push(now - s->mean * log(uniform()), p);
}

static void join(int k, int p, double now) {
    struct station *s = &stations[k];
    patients[p].station = k;
    if (s->busy < s->servers) {
        s->busy++;
        serve(s, p, now);
        return;
    }
    patients[p].next = 0;
    patients[p].queued = now;
    if (s->head) patients[s->tail].next = p;
    else s->head = p;
    s->tail = p;
    if (++s->length > s->longest) s->longest = s->length;
}

static int percentile(const int *stays, long percent, long n) {
    int bin = 0;
    for (long count = stays[0]; 100 * count < percent * n;) count += stays[++bin];
    return bin;
}

static void clinic(int n) {
    static const int servers[] = {2, 3, 6, 2, 2};
    static const double means[] = {1.4, 2.4, 4.2, 4, 2.5};
    int route[5][6] = {{0, 85, 0, 0, 10, 5}, {0, 0, 80, 10, 0, 10}, {0, 0, 0, 30, 40, 30}, {0, 0, 70, 0, 0, 30}, {5, 0, 0, 0, 0, 95}};
    int stays[200] = {0}, arrivals = 0, spare = 0, made = 0;
    double total = 0;
    seed = 20231;
    for (int k = 0; k < 5; k++) {
        stations[k].servers = servers[k];
        stations[k].mean = means[k];
        for (int j = 1; j < 6; j++) route[k][j] += route[k][j - 1];
    }
    push(0, 0);
    while (pending) {
        struct event event = pop();
        double now = event.time;
        int p = event.patient;
        if (!p) {
            if (++arrivals < n) push(now - log(uniform()), 0);
            if (spare) {
                p = spare;
                spare = patients[p].next;
            } else {
                p = ++made;
            }
            patients[p].arrived = now;
            join(0, p, now);
            continue;
        }
        int k = patients[p].station, first = stations[k].head, to = 0;
        struct station *s = &stations[k];
        if (first) {
            s->head = patients[first].next;
            s->length--;
            s->waited += now - patients[first].queued;
            serve(s, first, now);
        } else {
            s->busy--;
        }
        for (double u = 100 * uniform(); u >= route[k][to];) to++;
        if (to == 5) {
            double stay = now - patients[p].arrived;
            total += stay;
            stays[least((int)stay, 199)]++;
            patients[p].next = spare;
            spare = p;
        } else {
            join(to, p, now);
        }
    }
    int waits = 0, longest = 0;
    for (int k = 0; k < 5; k++) {
        waits += (int)(1000 * (stations[k].waited / stations[k].served));
        if (stations[k].longest > longest) longest = stations[k].longest;
    }
    printf("%d %d %d %d %d %d %d\n", (int)(1000 * (total / n)), percentile(stays, 50, n), percentile(stays, 90, n),
           percentile(stays, 99, n), waits, longest, made);
}

/* reversi: a player who weighs squares and replies, against a greedy one. */

static const int compass[] = {1, 9, 10, 11, -1, -9, -10, -11};
static uint8_t board[100], weights[100];

static int run(int move, int step, int player) {
    int length = 0, at = move + step;
    for (; board[at] == 3 - player; at += step) length++;
    return board[at] == player ? length : 0;
}

static int flips(int move, int player) {
    if (board[move]) return 0;
    int count = 0;
    for (int k = 0; k < 8; k++) count += run(move, compass[k], player);
    return count;
}

static void play(int move, int player) {
    for (int k = 0; k < 8; k++)
        for (int left = run(move, compass[k], player), at = move; left; left--) board[at += compass[k]] = player;
    board[move] = player;
}

static int replies(int move, int player) {
    uint8_t saved[100];
    int count = 0;
    memcpy(saved, board, sizeof board);
    play(move, player);
    for (int reply = 11; reply <= 88; reply++) count += flips(reply, 3 - player) > 0;
    memcpy(board, saved, sizeof board);
    return count;
}

static int choose(int player) {
    int choice = 0, best = 0;
    for (int move = 11; move <= 88; move++) {
        int turned = flips(move, player);
        if (!turned) continue;
        int score = player == 1 ? weights[move] + 200 + below(4) - 3 * replies(move, player) : 2 * turned + below(6);
        if (score > best) best = score, choice = move;
    }
    return choice;
}

static void reversi(int n) {
    static const uint8_t quarter[4][4] = {{60, 4, 30, 25}, {4, 0, 14, 15}, {30, 14, 22, 20}, {25, 15, 20, 20}};
    uint16_t wins = 0, discs = 0, hash = 0;
    word = 2024;
    for (int i = 0; i < 8; i++)
        for (int j = 0; j < 8; j++) weights[10 * i + j + 11] = quarter[least(i, 7 - i)][least(j, 7 - j)];
    while (n--) {
        memset(board, 3, sizeof board);
        for (int i = 1; i <= 8; i++) memset(&board[10 * i + 1], 0, 8);
        board[44] = board[55] = 2;
        board[45] = board[54] = 1;
        for (int player = 1, passes = 0; passes < 2; player = 3 - player) {
            int move = choose(player);
            if (move) {
                play(move, player);
                hash = hash * 31 + move;
                passes = 0;
            } else {
                passes++;
            }
        }
        int black = 0, white = 0;
        for (int i = 11; i <= 88; i++) black += board[i] == 1, white += board[i] == 2;
        wins += black > white;
        discs += black;
    }
    printf("%d %d %d\n", wins, discs, hash);
}

/* percolate: opens cells at random until a path joins top and bottom. */

static int parent[4098], members[4098];

static int find(int i) {
    while (parent[i] != i) i = parent[i] = parent[parent[i]];
    return i;
}

static void unite(int cell, int other) {
    if (!members[other]) return;
    int a = find(cell), b = find(other);
    if (a == b) return;
    if (members[a] < members[b]) parent[a] = b, members[b] += members[a];
    else parent[b] = a, members[a] += members[b];
}

static void percolate(int n) {
    static int closed[4098];
    long total = 0;
    seed = 99;
    while (n--) {
        for (int i = 0; i < 4098; i++) closed[i] = parent[i] = i, members[i] = 0;
        members[4096] = members[4097] = 1;
        int k = 0;
        do {
            int j = k + (int)draw() % (4096 - k), cell = closed[j];
            closed[j] = closed[k++];
            members[cell] = 1;
            if (cell % 64) unite(cell, cell - 1);
            if (cell % 64 != 63) unite(cell, cell + 1);
            unite(cell, cell < 64 ? 4096 : cell - 64);
            unite(cell, cell < 4032 ? cell + 64 : 4097);
        } while (find(4096) != find(4097));
        total += k;
    }
    printf("%ld\n", total);
}

/* viterbi: the likeliest paths through a hidden Markov model. */
static void viterbi(int n) {
    static double move[12][12], emit[12][8];
    static int back[500][12];
    double cost = 0;
    long states = 0;
    seed = 31337;
    for (int i = 0; i < 144; i++) move[i / 12][i % 12] = log(uniform());
    for (int i = 0; i < 96; i++) emit[i / 8][i % 8] = 3 * log(uniform());
    while (n--) {
        double score[12] = {0}, next[12];
        for (int t = 0; t < 500; t++) {
            int seen = draw() % 8;
            for (int j = 0; j < 12; j++) {
                double best = score[0] + move[0][j];
                int from = 0;
                for (int i = 1; i < 12; i++) {
                    double v = score[i] + move[i][j];
                    if (v > best) best = v, from = i;
                }
                next[j] = best + emit[j][seen];
                back[t][j] = from;
            }
            memcpy(score, next, sizeof score);
        }
        int k = 0;
        for (int j = 1; j < 12; j++)
            if (score[j] > score[k]) k = j;
        cost -= score[k];
        for (int t = 499; t >= 0; t--) states += k, k = back[t][k];
    }
    printf("%.0f %ld\n", floor(cost), states);
}

/* knight: tours by Warnsdorff's rule. */
static void knight(int n) {
    static const int leap[] = {14, 18, 31, 33, -14, -18, -31, -33};
    uint8_t visited[256];
    uint16_t tours = 0, hash = 0;
    for (int t = 1; t <= n; t++) {
        memset(visited, 1, sizeof visited);
        for (int i = 2; i <= 13; i++) memset(&visited[16 * i + 2], 0, 12);
        int length = 0;
        for (int at = t % 144 / 12 * 16 + t % 12 + 34; at;) {
            int fewest = 9, choice = 0;
            visited[at] = 1;
            length++;
            hash = hash * 5 + at;
            for (int i = 0; i < 8; i++) {
                int to = at + leap[(t / 144 + i) & 7], exits = 0;
                if (visited[to]) continue;
                for (int j = 0; j < 8; j++) exits += !visited[to + leap[j]];
                if (exits < fewest) fewest = exits, choice = to;
            }
            at = choice;
        }
        tours += length == 144;
    }
    printf("%d %d\n", tours, hash);
}

/* arcfour: enciphers a buffer again and again, keyed by its own first bytes. */
static void arcfour(int n) {
    uint8_t s[256], buffer[2000];
    uint16_t sum = 0;
    for (int i = 0; i < 2000; i++) buffer[i] = i * 7;
    while (n--) {
        uint8_t i = 0, j = 0;
        for (int k = 0; k < 256; k++) s[k] = k;
        for (int k = 0; k < 256; k++) {
            uint8_t a = s[k];
            j += a + buffer[k & 15];
            s[k] = s[j];
            s[j] = a;
        }
        j = 0;
        for (int p = 0; p < 2000; p++) {
            uint8_t a = s[++i], c = s[j += a];
            s[i] = c;
            s[j] = a;
            sum += buffer[p] ^= s[(a + c) & 255];
        }
    }
    printf("%d\n", sum);
}

/* cordic: turns a vector in fixed point. */
static void cordic(int count) {
    static const int angles[] = {823550, 486170, 256879, 130396, 65451, 32757, 16383, 8192, 4096, 2048, 1024, 512, 256, 128, 64, 32};
    long across = 0, up = 0;
    for (long n = 0; n < count; n++) {
        int z = n * 7919 % 3294199 - 1647099, x = 636751, y = 0;
        for (int i = 0; i < 16; i++) {
            int dx = y >> i, dy = x >> i;
            if (z < 0) x += dx, y -= dy, z += angles[i];
            else x -= dx, y += dy, z -= angles[i];
        }
        across += x;
        up += abs(y);
    }
    printf("%ld %ld\n", across, up);
}

/* phasors: a bank of complex resonators, all driven by one signal. */
static void phasors(int n) {
    static double re[1500], im[1500], c[1500], s[1500];
    for (int i = 0; i < 1500; i++) {
        double t = (i + 1) / 4000.0;
        re[i] = 1;
        c[i] = (1 - t * t) / (1 + t * t);
        s[i] = 2 * t / (1 + t * t);
    }
    for (int k = 0; k < n; k++) {
        double drive = k % 7 - 2;
        for (int i = 0; i < 1500; i++) {
            double a = re[i], b = im[i];
            re[i] = a * c[i] - b * s[i];
            im[i] = a * s[i] + b * c[i] + drive;
        }
    }
    double sum = 0;
    for (int i = 0; i < 1500; i++) sum += sqrt(re[i] * re[i] + im[i] * im[i]);
    printf("%.0f\n", floor(sum));
}

/* haar: damps a signal's details through a wavelet transform and its inverse. */
static void haar(int n) {
    static double x[4096], y[4096];
    double sum = 0;
    seed = 555;
    for (int i = 0; i < 4096; i++) x[i] = draw() % 1000;
    for (int k = 0; k < n; k++) {
        x[k * 37 % 4096] = draw() % 1000;
        for (int h = 2048; h >= 8; h /= 2) {
            for (int i = 0; i < h; i++) {
                y[i] = (x[2 * i] + x[2 * i + 1]) / 2;
                y[h + i] = (x[2 * i] - x[2 * i + 1]) / 2;
            }
            memcpy(x, y, 2 * h * sizeof *x);
        }
        for (int i = 16; i < 4096; i++) x[i] *= .9999;
        sum += fabs(x[16 + k % 4080]);
        for (int h = 8; h < 4096; h *= 2) {
            for (int i = 0; i < h; i++) {
                y[2 * i] = x[i] + x[h + i];
                y[2 * i + 1] = x[i] - x[h + i];
            }
            memcpy(x, y, 2 * h * sizeof *x);
        }
    }
    printf("%.0f\n", floor(sum));
}

/* options: prices American puts on a binomial tree. */
static void options(int n) {
    static double price[501], value[501];
    const double u = 1.01, d = 1 / u, growth = 1.0001, chance = (growth - d) / (u - d);
    const double p = chance / growth, q = (1 - chance) / growth;
    double sum = 0;
    for (int m = 0; m < n; m++) {
        double strike = 80 + m % 41, x = 100;
        for (int i = 0; i < 500; i++) x *= d;
        for (int i = 0; i <= 500; i++, x = x * u * u) {
            price[i] = x;
            value[i] = strike > x ? strike - x : 0;
        }
        for (int t = 500; t; t--)
            for (int i = 0; i < t; i++) {
                price[i] *= u;
                double hold = q * value[i] + p * value[i + 1], sell = strike - price[i];
                value[i] = hold > sell ? hold : sell;
            }
        sum += value[0];
    }
    printf("%.0f\n", floor(100 * sum));
}

/* caesar: turns the letters of a text through the alphabet. */
static void caesar(int n) {
    static uint8_t plain[4000], turned[4000];
    uint16_t hash = 0;
    word = 9;
    for (int i = 0; i < 4000; i++) plain[i] = below(95) + 32;
    for (int t = 1; t <= n; t++) {
        uint8_t key = t % 26;
        uint16_t count = 0;
        for (int i = 0; i < 4000; i++) {
            uint8_t c = plain[i], letter = (c | 32) - 'a', moved = letter + key;
            uint8_t step = moved > 25 ? key - 26 : key;
            turned[i] = c + (letter < 26 ? step : 0);
        }
        for (int i = 0; i < 4000; i++) count += (turned[i] | 32) == 'e';
        hash = hash * 3 + count + turned[t % 4000];
        plain[t % 4000] = turned[3999 - t % 4000];
    }
    printf("%d\n", hash);
}

/* shelves: a shop's stock, day by day. */
static void shelves(int n) {
    static uint16_t stock[2000], demand[2064], delivery[2000], room[2000], lost[2000];
    uint16_t hash = 0, all_lost = 0;
    word = 5;
    for (int i = 0; i < 2064; i++) demand[i] = next_word() / 200;
    for (int i = 0; i < 2000; i++) delivery[i] = 100 + next_word() / 500, room[i] = 400 + i;
    for (int t = 1; t <= n; t++) {
        const uint16_t *today = &demand[t * 7 & 63];
        uint16_t sales = 0;
        for (int i = 0; i < 2000; i++) {
            uint16_t sold = stock[i] < today[i] ? stock[i] : today[i], filled = stock[i] - sold + delivery[i];
            sales += sold;
            lost[i] += today[i] - sold;
            stock[i] = filled < room[i] ? filled : room[i];
        }
        hash = hash * 3 + sales;
    }
    for (int i = 0; i < 2000; i++) all_lost += lost[i];
    printf("%d %d\n", hash, all_lost);
}

int main(int argc, char **argv) {
    const char *name = argc == 3 ? argv[1] : "";
    long size = argc == 3 ? atol(argv[2]) : 0;
    if (!strcmp(name, "boxmuller")) return boxmuller(size), 0;
    if (!strcmp(name, "mercator")) return mercator(size), 0;
    if (!strcmp(name, "sunlight")) return sunlight(size), 0;
    if (!strcmp(name, "average")) return average(size), 0;
    if (!strcmp(name, "convert")) return convert(size), 0;
    if (!strcmp(name, "pixels")) return pixels(size), 0;
    if (!strcmp(name, "postage")) return postage(size), 0;
    if (!strcmp(name, "platinum")) return platinum(size), 0;
    if (!strcmp(name, "roman")) return roman(size), 0;
    if (!strcmp(name, "addresses")) return addresses(size), 0;
    if (!strcmp(name, "kalman")) return kalman(size), 0;
    if (!strcmp(name, "clinic")) return clinic(size), 0;
    if (!strcmp(name, "reversi")) return reversi(size), 0;
    if (!strcmp(name, "percolate")) return percolate(size), 0;
    if (!strcmp(name, "viterbi")) return viterbi(size), 0;
    if (!strcmp(name, "knight")) return knight(size), 0;
    if (!strcmp(name, "arcfour")) return arcfour(size), 0;
    if (!strcmp(name, "cordic")) return cordic(size), 0;
    if (!strcmp(name, "phasors")) return phasors(size), 0;
    if (!strcmp(name, "haar")) return haar(size), 0;
    if (!strcmp(name, "options")) return options(size), 0;
    if (!strcmp(name, "caesar")) return caesar(size), 0;
    if (!strcmp(name, "shelves")) return shelves(size), 0;
    return fputs("usage: loops NAME SIZE\n", stderr), 2;
}
