/* Takes the calls that CalculiX makes to SPOOLES, and hands them to the solver in solver/ where that is chosen.
 * SPOOLES stays as own_spooles_*, for all that the other gives up on. */
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#ifdef __SSE__
#include <xmmintrin.h>
#endif

/* choice.f90 sets them. */
extern bool logplast_uses_faer, logplast_step_is_static, logplast_step_is_linear, logplast_step_has_nlgeom;

int logplast_faer_factorise(size_t size, size_t len, const int *counts, const int *rows, const double *diagonal,
                            const double *lower, const double *upper, bool is_newton, size_t threads);
int logplast_faer_solve(size_t size, double *load);
int logplast_faer_give_back(size_t size, size_t len, size_t triangles, int *counts, int *rows, double *values);
int logplast_faer_is_singular(void);
void logplast_faer_free(void);

void own_spooles_factor(double *ad, double *au, double *adb, double *aub, double *sigma, int *icol, int *irow,
                        int *neq, int *nzs, int *symmetry, int *format, int *nzs3);
void own_spooles_solve(double *b, int *neq);
void own_spooles_cleanup(void);

/* CalculiX's codes. Other formats are not those of a stiffness. */
enum { SYMMETRIC = 0, UNSYMMETRIC = 2, LOWER_TRIANGLE = 0, BOTH_TRIANGLES = 1 };

/* CalculiX may free its matrix before it solves. */
static struct {
    int size, len, symmetry, format;
    double *diagonal;
    bool is_with_spooles, must_carry_its_load, may_stiffen;
} latest;

static void stop(const char *reason) {
    printf(" *ERROR in logplast: %s\n", reason);
    exit(201);
}

static void *room(size_t count, size_t each) {
    void *memory = calloc(count + 1, each);
    if (!memory) stop("the solver is out of memory");
    return memory;
}

/* As many as SPOOLES would take. */
static size_t threads(void) {
    const char *given = getenv("CCX_NPROC_EQUATION_SOLVER");
    if (!given || atoi(given) < 1) given = getenv("OMP_NUM_THREADS");
    long wanted = given ? atoi(given) : 1, most = sysconf(_SC_NPROCESSORS_ONLN);
    return wanted < 1 ? 1 : wanted < most ? wanted : most;
}

/* Factors in single precision fade into numbers too small for it, which x86 works on a hundred times more slowly unless
 * it may take them for zero. The solver's threads inherit that. */
static void flush_to_zero(bool is_on) {
#ifdef __SSE__
    _MM_SET_FLUSH_ZERO_MODE(is_on ? _MM_FLUSH_ZERO_ON : _MM_FLUSH_ZERO_OFF);
#else
    (void)is_on;
#endif
}

static double *shifted(const double *stiffness, const double *mass, double sigma, int count) {
    double *values = room(count, sizeof(double));
    for (int at = 0; at < count; at++) values[at] = stiffness[at] - (sigma == 0 ? 0 : sigma * mass[at]);
    return values;
}

/* Says whether faer has taken the matrix. */
static bool factorise(double *au, double *aub, double sigma, int *icol, int *irow, int first_upper) {
    static bool is_first = true;
    bool is_whole = latest.format == BOTH_TRIANGLES, is_newton = !logplast_step_is_linear && sigma == 0;
    for (int column = 0; column < latest.size; column++) latest.len += icol[column];
    double *values = sigma == 0 ? au : shifted(au, aub, sigma, latest.len + is_whole * first_upper);
    printf(" Factoring the system of equations using the faer solver, on %zu thread(s)\n\n", threads());
    flush_to_zero(true);
    bool has_factors = logplast_faer_factorise(latest.size, latest.len, icol, irow, latest.diagonal, values,
                                               is_whole ? values + first_upper : NULL, is_newton, threads());
    if (values != au) free(values);

    bool is_taken = has_factors && !(logplast_step_is_static && logplast_faer_is_singular());
    flush_to_zero(false);
    /* A slack membrane stiffens as it deflects, and a tangent that turns singular later only costs a cutback. */
    bool stays_singular = logplast_step_is_linear || (is_first && !logplast_step_has_nlgeom);
    latest.must_carry_its_load = !is_taken && logplast_step_is_static && stays_singular;
    latest.may_stiffen = !is_taken && logplast_step_is_static && !stays_singular && logplast_step_has_nlgeom;
    is_first = false;
    if (is_taken) return true;
    logplast_faer_free();
    puts(has_factors ? " *WARNING in logplast: the stiffness is singular. A part can move freely, and how far it moves is "
                       "arbitrary. SPOOLES takes this matrix"
                     : " *INFO logplast: a pivot is zero or no number, so SPOOLES takes this matrix");
    return false;
}

void spooles_factor(double *ad, double *au, double *adb, double *aub, double *sigma, int *icol, int *irow, int *neq,
                    int *nzs, int *symmetry, int *format, int *nzs3) {
    free(latest.diagonal);
    memset(&latest, 0, sizeof latest);
    bool is_whole = *symmetry == UNSYMMETRIC && *format == BOTH_TRIANGLES;
    if (logplast_uses_faer && (is_whole || (*symmetry == SYMMETRIC && *format == LOWER_TRIANGLE))) {
        latest.size = *neq, latest.symmetry = *symmetry, latest.format = *format;
        latest.diagonal = shifted(ad, adb, *sigma, *neq);
        if (factorise(au, aub, *sigma, icol, irow, is_whole ? *nzs3 : 0)) return;
    }
    latest.is_with_spooles = true;
    own_spooles_factor(ad, au, adb, aub, sigma, icol, irow, neq, nzs, symmetry, format, nzs3);
}

static void hand_to_spooles(void) {
    puts(" *INFO logplast: the residual stays too large, so SPOOLES takes this matrix");
    int triangles = 1 + (latest.format == BOTH_TRIANGLES);
    int *counts = room(latest.size, sizeof(int)), *rows = room(latest.len, sizeof(int));
    double *values = room(latest.len, triangles * sizeof(double)), no_shift = 0;
    if (!logplast_faer_give_back(latest.size, latest.len, triangles, counts, rows, values)) stop("the solver has failed");
    own_spooles_factor(latest.diagonal, values, NULL, NULL, &no_shift, counts, rows, &latest.size, &latest.len,
                       &latest.symmetry, &latest.format, &latest.len);
    free(counts), free(rows), free(values);
    latest.is_with_spooles = true;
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
        flush_to_zero(true);
        bool is_solved = logplast_faer_solve(*neq, b);
        flush_to_zero(false);
        if (is_solved) return;
        hand_to_spooles();
    }
    double load = latest.must_carry_its_load || latest.may_stiffen ? norm(b, -1) : 0;
    own_spooles_solve(b, neq);
    /* Then only rounding has held the body. */
    if (latest.must_carry_its_load && !(norm(b, 1) <= 1e11 * load))
        stop("the stiffness is singular, and nothing holds the load. Add supports, or close the contact");
    /* No stiffness is known to be less than the rounding of its diagonal, so no step goes farther than that would let it. */
    double excess = latest.may_stiffen ? norm(b, 1) * DBL_EPSILON / load : 0;
    for (int at = 0; excess > 1 && at < *neq; at++) b[at] /= excess;
}

void spooles_cleanup(void) {
    if (latest.is_with_spooles) own_spooles_cleanup();
}
