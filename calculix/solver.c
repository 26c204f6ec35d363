/* Takes the calls that CalculiX makes to SPOOLES, and hands them to the solver in solver/ where that is chosen.
 * SPOOLES stays as own_spooles_*, for all that the other gives up on. */
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* choice.f90 sets them. */
extern bool logplast_uses_faer, logplast_step_is_static, logplast_step_is_linear;

int logplast_faer_factorise(size_t size, size_t len, const int *counts, const int *rows, const double *diagonal,
                            const double *lower, const double *upper, size_t threads);
int logplast_faer_solve(size_t size, double *load);
int logplast_faer_is_singular(void);
void logplast_faer_free(void);

void own_spooles_factor(double *ad, double *au, double *adb, double *aub, double *sigma, int *icol, int *irow,
                        int *neq, int *nzs, int *symmetry, int *format, int *nzs3);
void own_spooles_solve(double *b, int *neq);
void own_spooles_cleanup(void);

/* CalculiX's codes. Other formats are not those of a stiffness. */
enum { SYMMETRIC = 0, UNSYMMETRIC = 2, LOWER_TRIANGLE = 0, BOTH_TRIANGLES = 1 };

/* A copy, since CalculiX may free its matrix before it solves. */
static struct {
    int size, len, symmetry, format, *counts, *rows;
    double *diagonal, *values;
    bool is_with_spooles, must_carry_its_load;
} latest;

static void *room(size_t count, size_t each) {
    void *memory = calloc(count + 1, each);
    if (!memory) {
        printf(" *ERROR in logplast: the solver is out of memory\n");
        exit(201);
    }
    return memory;
}

/* As many as SPOOLES would take. */
static size_t threads(void) {
    const char *given = getenv("CCX_NPROC_EQUATION_SOLVER");
    if (!given || atoi(given) < 1) given = getenv("OMP_NUM_THREADS");
    long wanted = given ? atoi(given) : 1, most = sysconf(_SC_NPROCESSORS_ONLN);
    return wanted < 1 ? 1 : wanted < most ? wanted : most;
}

static void fall_back(const char *reason) {
    double no_shift = 0;
    printf(" *INFO logplast: %s, so SPOOLES takes this matrix\n", reason);
    logplast_faer_free();
    own_spooles_factor(latest.diagonal, latest.values, NULL, NULL, &no_shift, latest.counts, latest.rows, &latest.size,
                       &latest.len, &latest.symmetry, &latest.format, &latest.len);
    latest.is_with_spooles = true;
}

static void shift(double *to, const double *stiffness, const double *mass, double sigma, int first, int count) {
    for (int at = 0; at < count; at++) to[at] = stiffness[first + at] - (sigma == 0 ? 0 : sigma * mass[first + at]);
}

void spooles_factor(double *ad, double *au, double *adb, double *aub, double *sigma, int *icol, int *irow, int *neq,
                    int *nzs, int *symmetry, int *format, int *nzs3) {
    static bool is_first = true;
    bool is_whole = *symmetry == UNSYMMETRIC && *format == BOTH_TRIANGLES;
    latest.is_with_spooles = !logplast_uses_faer || !(is_whole || (*symmetry == SYMMETRIC && *format == LOWER_TRIANGLE));
    latest.must_carry_its_load = false;
    if (latest.is_with_spooles) {
        own_spooles_factor(ad, au, adb, aub, sigma, icol, irow, neq, nzs, symmetry, format, nzs3);
        return;
    }

    int size = *neq, len = 0;
    for (int column = 0; column < size; column++) len += icol[column];
    latest.size = size, latest.len = len, latest.symmetry = *symmetry, latest.format = *format;
    latest.counts = memcpy(room(size, sizeof(int)), icol, size * sizeof(int));
    latest.rows = memcpy(room(len, sizeof(int)), irow, len * sizeof(int));
    shift(latest.diagonal = room(size, sizeof(double)), ad, adb, *sigma, 0, size);
    shift(latest.values = room(len, (1 + is_whole) * sizeof(double)), au, aub, *sigma, 0, len);
    if (is_whole) shift(latest.values + len, au, aub, *sigma, *nzs3, len);

    printf(" Factoring the system of equations using the faer solver, on %zu thread(s)\n\n", threads());
    bool has_factors = logplast_faer_factorise(size, len, latest.counts, latest.rows, latest.diagonal, latest.values,
                                               is_whole ? latest.values + len : NULL, threads());
    /* Later in a nonlinear step, a singular tangent only costs a cutback. */
    latest.must_carry_its_load = logplast_step_is_static && (is_first || logplast_step_is_linear);
    is_first = false;
    if (!has_factors) {
        fall_back("a pivot is zero or no number");
    } else if (logplast_step_is_static && logplast_faer_is_singular()) {
        printf(" *WARNING in logplast: the stiffness is singular. A part can move freely, and how far it moves is arbitrary\n");
        fall_back("there is no one solution");
    } else {
        latest.must_carry_its_load = false;
    }
}

/* With each equation scaled by its diagonal to this power. */
static double norm(const double *values, double power) {
    double sum = 0;
    for (int at = 0; at < latest.size; at++)
        if (latest.diagonal[at] != 0) sum += values[at] * values[at] * pow(fabs(latest.diagonal[at]), power);
    return sqrt(sum);
}

void spooles_solve(double *b, int *neq) {
    if (!latest.is_with_spooles) {
        if (logplast_faer_solve(*neq, b)) return;
        fall_back("the residual stays too large");
    }
    double load = latest.must_carry_its_load ? norm(b, -1) : 0;
    own_spooles_solve(b, neq);
    /* Then only rounding has held the body. */
    if (latest.must_carry_its_load && !(norm(b, 1) <= 1e11 * load)) {
        printf(" *ERROR in logplast: the stiffness is singular, and nothing holds the load. Add supports, or close the contact\n");
        exit(201);
    }
}

void spooles_cleanup(void) {
    if (latest.is_with_spooles) own_spooles_cleanup();
    free(latest.counts), free(latest.rows), free(latest.diagonal), free(latest.values);
    memset(&latest, 0, sizeof latest);
}
