/* Shears a point of steel through the C interface, and checks each answer against a closed form.
 *
 *     cc shear.c $(pkg-config --cflags --libs logplast) -lm
 */
#include <logplast.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Isotropic elasticity (E, nu), von Mises with linear hardening (k0, H), and a fixed basis. */
static const double STEEL[] = {101, 260000, 0.3, 301, 300, 0, 702, 0};
static const int NPROPS = sizeof STEEL / sizeof *STEEL;
static const double SHEAR_MODULUS = 100000;
static const double IDENTITY[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};

/* What a host keeps for one point. Matrices go column by column, as in Fortran. */
typedef struct {
    double gradient[9], stress[6], tangent[36], sse, spd, pnewdt;
    double *state;
    int nstatv;
} Point;

static void check(int holds, const char *what) {
    printf("%s: %s\n", holds ? "ok" : "FAILED", what);
    if (!holds) exit(EXIT_FAILURE);
}

static void set_shear(double gradient[9], double amount) {
    memcpy(gradient, IDENTITY, sizeof IDENTITY);
    gradient[3] = amount; /* F12 */
}

static Point virgin_point(void) {
    Point point;
    memset(&point, 0, sizeof point);
    set_shear(point.gradient, 0);
    point.nstatv = logplast_nstatv(STEEL, NPROPS, 0);
    point.state = (double *)calloc((size_t)point.nstatv, sizeof(double));
    return point;
}

/* One increment to a simple shear. Arguments that logplast never reads may be null. */
static int shear_to(Point *point, double amount, const double *props, int nprops) {
    const int ndi = 3, nshr = 3, ntens = 6, element = 1;
    const double no_strain[6] = {0}, dtime = 1, temperature = 0;
    double gradient[9], ddsddt[6];
    set_shear(gradient, amount);
    point->pnewdt = 1e36;
    int status = logplast_umat(point->stress, point->state, point->tangent, &point->sse, &point->spd, NULL, NULL,
                               ddsddt, NULL, NULL, no_strain, no_strain, NULL, &dtime, &temperature, &temperature,
                               NULL, NULL, "STEEL", &ndi, &nshr, &ntens, &point->nstatv, props, &nprops, NULL,
                               IDENTITY, &point->pnewdt, NULL, point->gradient, gradient, &element, NULL, NULL, NULL,
                               NULL, NULL);
    if (status == LOGPLAST_SUCCESS) memcpy(point->gradient, gradient, sizeof gradient);
    return status;
}

static void single_point(void) {
    Point point = virgin_point();
    check(shear_to(&point, 1e-3, STEEL, NPROPS) == LOGPLAST_SUCCESS, "an elastic increment");
    check(fabs(point.stress[3] - SHEAR_MODULUS * 1e-3) < 1e-4, "its stress is G times the shear");
    check(fabs(point.tangent[3 + 6 * 3] / SHEAR_MODULUS - 1) < 1e-5, "its tangent is G");

    int status = LOGPLAST_SUCCESS;
    for (int step = 1; step <= 1000; step++) status |= shear_to(&point, 1e-3 * step, STEEL, NPROPS);
    check(status == LOGPLAST_SUCCESS && fabs(point.stress[3] - 300 / sqrt(3)) < 1e-2, "it flows at k/sqrt(3)");
    check(fabs(point.spd - 300 * point.state[0]) < 1e-9, "it dissipates k times the plastic strain");

    const double gamma = point.state[0];
    status = shear_to(&point, (double)NAN, STEEL, NPROPS);
    check(status == LOGPLAST_CUTBACK && point.pnewdt < 1 && point.state[0] == gamma, "a bad F is a cutback");

    /* On the heap and one value short, so that Valgrind would see a read past the end. */
    double *short_card = (double *)memcpy(malloc(5 * sizeof(double)), STEEL, 5 * sizeof(double));
    status = shear_to(&point, 1, short_card, 5);
    check(status == LOGPLAST_INVALID && strstr(logplast_last_error(), "at least 6"), "a bad card says why");
    free(short_card);
    free(point.state);
}

static void many_points(void) {
    enum { N = 21 };
    const int nstatv = logplast_nstatv(STEEL, NPROPS, 0);
    double gradient[N][9];
    int status[N];
    double *state = (double *)calloc(N * (size_t)nstatv, sizeof(double));
    double *stress = (double *)calloc(N * 6, sizeof(double));
    double *tangent = (double *)calloc(N * 36, sizeof(double));
    for (int n = 0; n < N; n++) set_shear(gradient[n], 2e-4 * n);

    int worst = logplast_batch(STEEL, NPROPS, 0, N, nstatv, 1, gradient[0], NULL, state, state, stress, tangent, NULL, status);
    double error = 0;
    for (int n = 0; n < N; n++) error += fabs(stress[6 * n + 3] - fmin(SHEAR_MODULUS * 2e-4 * n, 300 / sqrt(3)));
    check(worst == LOGPLAST_SUCCESS && error < 1e-2, "a batch is elastic up to yield, and plastic beyond");
    free(state);
    free(stress);
    free(tangent);
}

int main(void) {
    printf("logplast %s\n", logplast_version());
    single_point();
    many_points();
    return EXIT_SUCCESS;
}
