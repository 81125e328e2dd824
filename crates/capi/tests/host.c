/* A host of the installed library: it compares with FLINT, and misuses every kind of argument.
 * It compiles as C and as C++. */

#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <flint/fq_nmod.h>
#include <flint/fq_nmod_poly.h>
#include <zpx_flint.h>

#include "host/checks.h"
#include "host/extensions.h"
#include "host/operations.h"
#include "host/rationals.h"
/* It uses the helpers of the others. */
#include "host/files.h"

static void fill(nmod_poly_mat_t a, slong length, uint64_t *seed) {
    for (slong k = 0; k < a->r * a->c * length; k++) {
        *seed = *seed * 6364136223846793005u + 1442695040888963407u;
        nmod_poly_set_coeff_ui(nmod_poly_mat_entry(a, k / length / a->c, k / length % a->c), k % length, *seed ^ *seed >> 32);
    }
}

static void compare_with_flint(uint64_t p, slong n, slong length, const zpx_context *context) {
    nmod_poly_mat_t a, b, expected, found;
    nmod_poly_t det;
    nmod_poly_mat_init(a, n, n, p), nmod_poly_mat_init(b, n, n + 1, p);
    nmod_poly_mat_init(expected, n, n + 1, p), nmod_poly_mat_init(found, 1, 1, 5), nmod_poly_init(det, p);
    uint64_t seed = p;
    fill(a, length, &seed), fill(b, length, &seed);
    nmod_poly_mat_mul(expected, a, b);
    nmod_poly_mat_det(det, a);

    zpx_matrix **left = NEW, **right = NEW;
    OK(zpx_matrix_from_flint(left, a));
    OK(zpx_matrix_from_flint(right, b));
    OK(zpx_mul(NEW, *left, *right, context));
    OK(zpx_matrix_to_flint(found, LAST));
    CHECK(nmod_poly_mat_modulus(found) == p && nmod_poly_mat_equal(found, expected));
    OK(zpx_determinant(NEW, *left, context));
    OK(zpx_matrix_to_flint(found, LAST));
    CHECK(nmod_poly_equal(nmod_poly_mat_entry(found, 0, 0), det));

    nmod_poly_mat_clear(a), nmod_poly_mat_clear(b), nmod_poly_mat_clear(expected), nmod_poly_mat_clear(found);
    nmod_poly_clear(det);
}

static void import_and_export(void) {
    const uint64_t dense[] = {98, 2, 0, 0};
    uint64_t out[6];
    char *text = NULL;
    OK(zpx_matrix_from_dense(NEW, 97, 1, 2, 2, dense));
    const zpx_matrix *a = LAST;
    CHECK(zpx_matrix_to_dense(out, 3, a) == ZPX_OK && out[0] == 1 && out[1] == 2 && !out[2] && !out[5]);
    FAILS(zpx_matrix_to_dense(out, 1, a), ZPX_INVALID_ARGUMENT, "more than 1");
    CHECK(zpx_matrix_to_string(&text, a) == ZPX_OK && !strcmp(text, "modulus: 97\n[[2*x + 1, 0]]\n"));
    zpx_string_free(text);
    OK(zpx_matrix_from_dense(NEW, 97, 0, 3, 5, NULL));
    GIVES(zpx_matrix_parse_from(&result, 97, "x2+1,3x", "singular"), "[[x^2 + 1, 3x]]");
    FAILS(zpx_matrix_parse_from(&result, 97, "x2+1,3", NULL), ZPX_INVALID_ARGUMENT, "a variable or a power");
    FAILS(zpx_matrix_parse_from(&result, 97, "[[1]]", "abacus"), ZPX_INVALID_ARGUMENT, "abacus");

    const uint8_t packed[] = {0xc0, 0x80, 0x20, 0x00};
    uint8_t bytes[4];
    FAILS(zpx_matrix_to_packed(bytes, 9, a, 0), ZPX_BAD_MODULUS, "modulo 2");
    FAILS(zpx_matrix_from_packed(&result, 1, 2, 9, packed, ZPX_LOW_BIT_FIRST), ZPX_BAD_SHAPE, "bit order");
    OK(zpx_matrix_from_packed(NEW, 1, 2, 9, packed, 0));
    CHECK(zpx_matrix_to_string(&text, LAST) == ZPX_OK && !strcmp(text, "modulus: 2\n[[x^8 + x + 1, x^2]]\n"));
    zpx_string_free(text);
    CHECK(zpx_matrix_to_packed(bytes, 9, LAST, ZPX_LOW_BIT_FIRST) == ZPX_OK && !memcmp(bytes, "\3\1\4", 4));
    FAILS(zpx_matrix_to_packed(bytes, 8, LAST, 0), ZPX_INVALID_ARGUMENT, "more than 8");
}

static void misuse(void) {
    const zpx_matrix *a = parse("[[x, 1], [x, 1]]"), *row = parse("[[1, 0]]");
    const int64_t shift[] = {1};
    const size_t huge = 1000000000000u;
    zpx_matrix *out = NULL, *other = NULL;
    FAILS(zpx_mul(NULL, a, a, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_mul(&out, a, NULL, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_inverse(&out, NULL, a, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_popov(&out, NULL, a, NULL, 2, 0, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_matrix_from_dense(&out, 97, 1, 1, 1, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_context_set_threads(NULL, 1), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_hermite(&out, NULL, a, ZPX_POPOV, NULL), ZPX_INVALID_ARGUMENT, "flags");
    FAILS(zpx_matrix_parse(&out, 97, "[[1.5]]"), ZPX_INVALID_ARGUMENT, "column");
    FAILS(zpx_matrix_parse(&out, 97, "[[x^99999999999]]"), ZPX_TOO_LARGE, "limit");
    FAILS(zpx_mul(&out, a, row, NULL), ZPX_BAD_SHAPE, "2x2 and 1x2");
    FAILS(zpx_determinant(&out, row, NULL), ZPX_BAD_SHAPE, "square");
    FAILS(zpx_popov(&out, NULL, a, shift, 1, 0, NULL), ZPX_BAD_SHAPE, "shift");
    FAILS(zpx_matrix_random(&out, 91, 1, 1, 1, 0), ZPX_BAD_MODULUS, "not prime");
    OK(zpx_matrix_random(NEW, 5, 2, 2, 1, 0));
    FAILS(zpx_add(&out, a, LAST), ZPX_BAD_MODULUS, "different moduli");
    FAILS(zpx_inverse(&out, &other, a, NULL), ZPX_SINGULAR, "singular");
    FAILS(zpx_solve(&out, &other, a, row, ZPX_LEFT, NULL), ZPX_INCONSISTENT, "inconsistent");
    FAILS(zpx_matrix_from_dense(&out, 97, 1000000000, 0, 0, NULL), ZPX_TOO_LARGE, "rows");
    FAILS(zpx_approximant_basis(&out, a, &huge, 1, NULL, 0, 0, NULL), ZPX_TOO_LARGE, "memory");
    CHECK(!out && !other);
}

static zpx_context *signalled;

static void on_signal(int number) {
    (void)number;
    zpx_context_interrupt(signalled);
}

static int count_down(void *left) { return --*(int *)left < 0; }

/* Keeps the number of reports, and the last one. */
static void rise(double fraction, void *data) {
    double *seen = (double *)data;
    CHECK(fraction > seen[1] && fraction <= 1);
    seen[0]++, seen[1] = fraction;
}

static void control(zpx_context *threaded) {
    zpx_matrix *out = NULL;
    int left = 20, status = -1;
    OK(zpx_matrix_random(NEW, 65521, 8, 8, 200, 1));
    const zpx_matrix *a = LAST;
    OK(zpx_context_new(&signalled));
    OK(zpx_context_set_threads(signalled, 1));
    signal(SIGUSR1, on_signal), raise(SIGUSR1);
    FAILS(zpx_mul(&out, a, a, signalled), ZPX_INTERRUPTED, "cancelled");
    zpx_context_resume(signalled);
    OK(zpx_context_set_interrupt_check(signalled, count_down, &left));
    FAILS(zpx_determinant(&out, a, signalled), ZPX_INTERRUPTED, "cancelled");
    CHECK(left == -1);
    OK(zpx_context_set_interrupt_check(signalled, NULL, NULL));
    double seen[] = {0, 0};
    OK(zpx_context_set_progress(signalled, rise, seen));
    OK(zpx_hermite(NEW, NULL, a, 0, signalled));
    CHECK(seen[0] > 3 && seen[1] == 1);
    OK(zpx_context_set_progress(signalled, NULL, NULL));
    OK(zpx_mul(NEW, a, a, signalled));
    FAILS(zpx_context_set_tuning(signalled, "{}"), ZPX_INVALID_ARGUMENT, "format");
    OK(zpx_context_set_memory_limit(signalled, 50000));
    FAILS(zpx_mul(&out, a, a, signalled), ZPX_TOO_LARGE, "memory");
    zpx_context_free(signalled);

    /* Under valgrind, the child would report the parent's threads as leaks. */
    if (getenv("ZPX_NO_FORK")) return;
    pid_t child = fork();
    if (!child) alarm(60), _exit(zpx_determinant(&out, a, threaded));
    CHECK(waitpid(child, &status, 0) == child && status == 0);
}

int main(void) {
    const uint64_t primes[] = {2, 65521, 998244353, 1152921504606846883u, 18446744073709551557u};
    zpx_context *context = NULL;
    OK(zpx_context_new(&context));
    OK(zpx_context_set_threads(context, 2));
    for (size_t k = 0; k < sizeof primes / sizeof *primes; k++) {
        compare_with_flint(primes[k], 0, 1, context);
        compare_with_flint(primes[k], 3, 2, context);
        compare_with_flint(primes[k], 7, 40, context);
    }
    each_operation();
    entry_by_entry();
    modules_and_fractions();
    predicates();
    import_and_export();
    misuse();
    extensions();
    similarity();
    compare_with_flint_over_z(context);
    rationals();
    modules_over_q();
    files();
    control(context);
    zpx_context_free(context);
    while (count) zpx_matrix_free(kept[--count]);
    while (rational_count) zpx_qmatrix_free(kept_rationals[--rational_count]);
    flint_cleanup();
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
