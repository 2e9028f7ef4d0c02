// What the generated C++ programs take for granted: a force, a scripted generator and a Vec3.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <numeric>
#include <tuple>
#include <valarray>
#include <vector>

using std::array;
using std::valarray;
using std::vector;
typedef double real_t;

// The draw with the number `hot` is 1, and all others are 0.
int hot, drawn, rng;
double next_deviate() { return drawn++ == hot; }
double gaussian() { return next_deviate(); }
double gsl_ran_gaussian(int, double deviation) { return deviation * next_deviate(); }

namespace std {
template <class T> struct scripted_distribution {
    T mean, deviation;
    scripted_distribution(T mean, T deviation) : mean(mean), deviation(deviation) {}
    T operator()(int) { return mean + deviation * next_deviate(); }
};
}
#define normal_distribution scripted_distribution

long ncalls;
bool verbose;
vector<double> history;

struct Vec3 {
    double x[3];
    double &operator[](int i) { return x[i]; }
    const double &operator[](int i) const { return x[i]; }
};
Vec3 operator+(Vec3 a, Vec3 b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2]}; }
Vec3 operator*(double c, Vec3 a) { return {c * a[0], c * a[1], c * a[2]}; }
Vec3 operator*(Vec3 a, double c) { return c * a; }
Vec3 operator/(Vec3 a, double c) { return 1 / c * a; }
Vec3 operator-(Vec3 a) { return -1 * a; }
Vec3 operator-(Vec3 a, Vec3 b) { return a + -b; }
void operator+=(Vec3 &a, Vec3 b) { a = a + b; }
void operator-=(Vec3 &a, Vec3 b) { a = a - b; }
void operator*=(Vec3 &a, double c) { a = c * a; }
double dot(Vec3 a, Vec3 b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
double norm(Vec3 a) { return std::sqrt(dot(a, a)); }
Vec3 cross(Vec3 a, Vec3 b) {
    return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// The address of the first number in any container.
double *flat(const double &x) { return const_cast<double *>(&x); }
double *flat(const double *x) { return flat(*x); }
double *flat(const double (*x)[3]) { return flat(**x); }
template <class T, class = decltype(&T::size)> double *flat(const T &x) { return (double *)&x[0]; }
double *flat(const Vec3 &x) { return flat(x[0]); }

void generic(const double *x, int n, bool is_affine, double *out) {
    auto bent = [&](int i) { return is_affine ? x[i % n] : std::sin(x[i % n]); };
    for (int i = 0; i < n; ++i)
        out[i] = 0.1 - (1 + 0.1 * i) * x[i] + 0.4 * bent(i + 1) + 0.15 * bent(i + 2);
}

void put(double *x, std::initializer_list<double> values) {
    std::copy(values.begin(), values.end(), x);
}

void show(int seed, const double *x, int n) {
    std::printf("@ %d %d", seed, drawn);
    for (int i = 0; i < n; ++i) std::printf(" %.17g", x[i]);
    std::printf("\n");
}
