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

static int passed, failed;

#define CHECK(condition) \
    ((condition) ? (void)passed++ : (void)(failed++, printf("line %d: %s (%s)\n", __LINE__, #condition, zpx_error_message())))
#define OK(call) CHECK((call) == ZPX_OK)
#define FAILS(call, status, cause) CHECK((call) == status && strstr(zpx_error_message(), cause))

/* Matrices that `main` frees at the end. */
static zpx_matrix *kept[1024];
static size_t count;
#define NEW (&kept[count++])
#define LAST kept[count - 1]

static zpx_matrix *parse(const char *text) {
    OK(zpx_matrix_parse(NEW, 97, text));
    return LAST;
}

static int equals(const zpx_matrix *a, const char *text) {
    int is_equal = 0;
    return zpx_matrix_equal(&is_equal, a, parse(text)) == ZPX_OK && is_equal;
}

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

/* `call` writes to `result`. */
static zpx_matrix *result;
#define GIVES(call, text) (OK(call), *NEW = result, CHECK(equals(result, text)), result = NULL)

static void each_operation(void) {
    const zpx_matrix *a = parse("[[x, 1], [1, x]]"), *column = parse("[[1], [0]]"), *f = parse("[[1 + x], [1]]");
    const int64_t shift[] = {0, 10};
    const size_t order = 3;
    zpx_matrix **second = NEW, **third = NEW, **fourth = NEW, **fifth = NEW, **sixth = NEW, **seventh = NEW;
    GIVES(zpx_add(&result, a, a), "[[2x, 2], [2, 2x]]");
    GIVES(zpx_sub(&result, f, column), "[[x], [1]]");
    GIVES(zpx_transpose(&result, f), "[[1 + x, 1]]");
    GIVES(zpx_mul_middle(&result, a, a, 1, 2, NULL), "[[0, 2], [2, 0]]");
    GIVES(zpx_divide(&result, second, parse("[[x^2 + 2]]"), parse("[[x + 1]]"), 0, NULL), "[[x - 1]]");
    CHECK(equals(*second, "[[3]]"));
    GIVES(zpx_inverse_series(&result, a, 2, NULL), "[[-x, 1], [1, -x]]");
    GIVES(zpx_solve_series(&result, a, column, 100, 2, 0, NULL), "[[-x], [1]]");
    GIVES(zpx_approximant_basis(&result, f, &order, 1, shift, 2, ZPX_POPOV, NULL), "[[x^3, 0], [-x^2 + x - 1, 1]]");
    GIVES(zpx_kernel_basis(&result, f, NULL, 0, ZPX_POPOV, NULL), "[[-1, x + 1]]");
    GIVES(zpx_relation_basis(&result, parse("[[x]]"), parse("[[x^2 + x]]"), NULL, 0, ZPX_POPOV, NULL), "[[x + 1]]");
    GIVES(zpx_minimal_generator(&result, parse("[[1 + 2x + 4x^2]]"), 3, NULL, 0, ZPX_POPOV, NULL), "[[x - 2]]");
    GIVES(zpx_popov(&result, third, a, shift, 2, 0, NULL), "[[x^2 - 1, 0], [x, 1]]");
    CHECK(equals(*third, "[[x, -1], [1, 0]]"));
    GIVES(zpx_weak_popov(&result, NULL, f, NULL, 0, 0, NULL), "[[1]]");
    GIVES(zpx_reduce(&result, NULL, f, NULL, 0, ZPX_COLUMNS, NULL), "[[1 + x], [1]]");
    GIVES(zpx_hermite(&result, NULL, a, ZPX_LOWER, NULL), "[[x^2 - 1, 0], [x, 1]]");
    GIVES(zpx_gcd(&result, parse("[[x^2 - 1]]"), parse("[[2x + 2]]"), NULL, 0, 0, NULL), "[[x + 1]]");
    GIVES(zpx_adjugate(&result, a, NULL), "[[x, -1], [-1, x]]");
    GIVES(zpx_inverse(&result, fourth, a, NULL), "[[x, -1], [-1, x]]");
    CHECK(equals(*fourth, "[[x^2 - 1]]"));
    GIVES(zpx_solve(&result, fifth, a, column, 0, NULL), "[[x], [-1]]");
    GIVES(zpx_smith(&result, sixth, seventh, a, NULL), "[[1, x^2 - 1]]");
    OK(zpx_mul(NEW, *sixth, a, NULL));
    const zpx_matrix *half = LAST;
    GIVES(zpx_mul(&result, half, *seventh, NULL), "[[1, 0], [0, x^2 - 1]]");
    size_t rank = 0;
    CHECK(zpx_rank(&rank, f, NULL) == ZPX_OK && rank == 1);
}

/* `call` writes to `holds`. */
static int holds;
#define DECIDES(call, expected) (holds = -1, OK(call), CHECK(holds == expected))

static void entry_by_entry(void) {
    const zpx_matrix *a = parse("[[x^2 + 1, x]]");
    const uint64_t points[] = {0, 1, 2, 2};
    GIVES(zpx_mul_poly(&result, a, parse("[[2x]]"), NULL), "[[2x^3 + 2x, 2x^2]]");
    GIVES(zpx_derivative(&result, a, NULL), "[[2x, 1]]");
    GIVES(zpx_taylor_shift(&result, a, 1, NULL), "[[x^2 + 2x + 2, x + 1]]");
    GIVES(zpx_evaluate(&result, a, 100), "[[10, 3]]");
    GIVES(zpx_evaluate_many(&result, a, points, 3, NULL), "[[1 + 2x + 5x^2, x + 2x^2]]");
    GIVES(zpx_interpolate(&result, parse("[[1 + 2x + 5x^2]]"), points, 3, NULL), "[[x^2 + 1]]");
    FAILS(zpx_interpolate(&result, a, points, 4, NULL), ZPX_INVALID_ARGUMENT, "more than once");
    FAILS(zpx_interpolate(&result, a, points, 2, NULL), ZPX_BAD_SHAPE, "values");
    FAILS(zpx_evaluate_many(&result, a, NULL, 1, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_mul_poly(&result, a, a, NULL), ZPX_BAD_SHAPE, "1x2 and 1x2");
}

static void modules_and_fractions(void) {
    const zpx_matrix *a = parse("[[x, 1], [1, x]]"), *one = parse("[[1]]");
    const uint64_t points[] = {1, 1, 2}, modulo_twelve[] = {0, 1, 3, 0, 4, 0, 1, 1};
    const size_t counts[] = {2, 1};
    zpx_matrix **out = &kept[count];
    size_t rank = 0, profile[2];
    uint64_t words[8];
    count += 13;
    GIVES(zpx_interpolant_basis(&result, one, points, counts, 1, NULL, 0, ZPX_POPOV, NULL), "[[(x - 1)^2]]");
    GIVES(zpx_interpolant_basis(&result, parse("[[x - 1, 1]]"), points, counts, 2, NULL, 0, ZPX_POPOV, NULL), "[[(x - 1)*(x - 2)]]");
    FAILS(zpx_interpolant_basis(&result, one, points, counts, 2, NULL, 0, 0, NULL), ZPX_BAD_SHAPE, "points");
    GIVES(zpx_completion(&result, parse("[[x, 1]]"), 0, NULL), "[[-1, 0]]");
    GIVES(zpx_row_basis(&result, parse("[[x], [x + 1]]"), 0, NULL), "[[1]]");
    GIVES(zpx_reduce_modulo(&result, out, parse("[[x + 5, 0]]"), a, NULL, 0, 0, NULL), "[[5, -1]]");
    CHECK(equals(out[0], "[[1, 0]]"));
    GIVES(zpx_extended_gcd(&result, out + 1, NULL, out + 2, out + 3, parse("[[x^2]]"), parse("[[x^2 + x]]"), NULL, 0, 0, NULL), "[[x]]");
    CHECK(equals(out[1], "[[x]]") && equals(out[2], "[[-1]]") && equals(out[3], "[[1]]"));
    GIVES(zpx_popov_decomposition(&result, out + 4, parse("[[2x, 4]]"), NULL, 0, 0, NULL), "[[x, 2]]");
    CHECK(equals(out[4], "[[2]]"));
    OK(zpx_rank_profile(&rank, profile, parse("[[0, 0, 0], [0, 0, x]]"), ZPX_COLUMNS, NULL));
    CHECK(rank == 1 && profile[0] == 2);
    GIVES(zpx_diagonalize(&result, out + 5, parse("[[2x]]"), NULL), "[[1]]");
    CHECK(equals(out[5], "[[2x]]"));
    GIVES(zpx_lsp(out + 6, &result, out + 7, parse("[[0, 1], [0, 3]]"), NULL), "[[1, 0], [0, 0]]");
    CHECK(equals(out[6], "[[1, 0], [3, 1]]") && equals(out[7], "[[0, 1], [1, 0]]"));
    GIVES(zpx_reduce_fraction(&result, out + 8, parse("[[2x]]"), parse("[[2x^2]]"), NULL, 0, 0, NULL), "[[1]]");
    CHECK(equals(out[8], "[[x]]"));
    GIVES(zpx_realize_fraction(&result, NULL, NULL, out + 9, parse("[[3x]]"), parse("[[x - 2]]"), NULL, 0, 0, NULL), "[[2]]");
    CHECK(equals(out[9], "[[3]]"));
    GIVES(zpx_realize_markov(&result, out + 10, out + 11, parse("[[3 + 6x + 12x^2]]"), 3, NULL), "[[2]]");
    GIVES(zpx_mul(&result, out[11], out[10], NULL), "[[3]]");
    OK(zpx_division_free_determinant(words, 12, 2, 2, modulo_twelve, NULL));
    CHECK(words[0] == 0 && words[1] == 1 && words[2] == 1);
    OK(zpx_division_free_adjugate(words, 0, 2, 2, modulo_twelve, NULL));
    CHECK(words[0] == 1 && words[2] == UINT64_MAX - 2 && words[3] == 0 && words[7] == 1);
    FAILS(zpx_division_free_determinant(words, 1, 2, 2, modulo_twelve, NULL), ZPX_BAD_MODULUS, "less than 2");
}

static void predicates(void) {
    const zpx_matrix *a = parse("[[x, 1], [1, x]]"), *hermite = parse("[[1, x], [0, x^2 - 1]]"), *f = parse("[[x], [1]]");
    const int64_t shift[] = {0, 10};
    const size_t order = 2;
    char *text = NULL;
    DECIDES(zpx_is_reduced(&holds, a, NULL, 0, 0, NULL), 1);
    DECIDES(zpx_is_weak_popov(&holds, a, shift, 2, 0), 0);
    DECIDES(zpx_is_popov(&holds, a, NULL, 0, ZPX_COLUMNS), 1);
    DECIDES(zpx_is_hermite(&holds, hermite, 0), 1);
    DECIDES(zpx_is_hermite(&holds, hermite, ZPX_LOWER), 0);
    DECIDES(zpx_is_unimodular(&holds, a, NULL), 0);
    DECIDES(zpx_same_row_space(&holds, a, hermite, 0, NULL), 1);
    DECIDES(zpx_is_kernel_basis(&holds, parse("[[-2, 2x]]"), f, NULL, 0, 0, NULL), 1);
    DECIDES(zpx_is_kernel_basis(&holds, parse("[[-2, 2x]]"), f, NULL, 0, ZPX_POPOV, NULL), 0);
    DECIDES(zpx_is_approximant_basis(&holds, parse("[[x, 0], [-1, x]]"), f, &order, 1, NULL, 0, ZPX_POPOV, NULL), 1);
    FAILS(zpx_is_popov(NULL, a, NULL, 0, 0), ZPX_INVALID_ARGUMENT, "null");
    CHECK(zpx_matrix_to_svg(&text, a, shift, 2, 0) == ZPX_OK && !strncmp(text, "<svg", 4));
    zpx_string_free(text);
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

/* The polynomial with `length` coefficients in base p. */
static void set_fq_poly(fq_nmod_poly_t f, const uint64_t *coefficients, slong length, uint64_t p, const fq_nmod_ctx_t ring) {
    fq_nmod_t element;
    fq_nmod_init(element, ring);
    for (slong k = 0; k < length; k++) {
        fq_nmod_zero(element, ring);
        slong place = 0;
        for (uint64_t rest = coefficients[k]; rest; rest /= p) nmod_poly_set_coeff_ui(element, place++, rest % p);
        fq_nmod_poly_set_coeff(f, k, element, ring);
    }
    fq_nmod_clear(element, ring);
}

/* The determinant of a random 2x2 matrix, over the field that is read back from the answer. */
static void compare_extension_with_flint(uint64_t p, uint32_t degree, const uint64_t *polynomial) {
    enum { LENGTH = 9 };
    uint64_t entries[4 * LENGTH], answer[2 * LENGTH], f[65], found_p = 0;
    uint32_t found_degree = 0;
    zpx_field *field = NULL;
    OK(zpx_field_new(&field, p, degree, polynomial));
    OK(zpx_matrix_random_over(NEW, field, 2, 2, LENGTH, p));
    OK(zpx_matrix_to_dense(entries, LENGTH, LAST));
    OK(zpx_matrix_from_dense_over(NEW, field, 2, 2, LENGTH, entries));
    zpx_field_free(field);
    const zpx_matrix *a = LAST;
    OK(zpx_determinant(NEW, a, NULL));
    OK(zpx_matrix_to_dense(answer, 2 * LENGTH, LAST));
    OK(zpx_matrix_field(&field, LAST));
    CHECK(zpx_field_info(&found_p, &found_degree, field) == ZPX_OK && found_p == p && found_degree == degree);
    OK(zpx_field_polynomial(f, 65, field));
    CHECK(!polynomial || !memcmp(f, polynomial, (degree + 1) * sizeof *f));
    zpx_field_free(field);

    nmod_poly_t modulus;
    fq_nmod_ctx_t ring;
    fq_nmod_poly_t g[5];
    nmod_poly_init(modulus, p);
    for (slong k = 0; k < 65; k++) nmod_poly_set_coeff_ui(modulus, k, f[k]);
    fq_nmod_ctx_init_modulus(ring, modulus, "a");
    for (int k = 0; k < 5; k++) fq_nmod_poly_init(g[k], ring);
    for (int k = 0; k < 4; k++) set_fq_poly(g[k], entries + k * LENGTH, LENGTH, p, ring);
    set_fq_poly(g[4], answer, 2 * LENGTH, p, ring);
    fq_nmod_poly_mul(g[0], g[0], g[3], ring), fq_nmod_poly_mul(g[1], g[1], g[2], ring);
    fq_nmod_poly_sub(g[0], g[0], g[1], ring);
    CHECK(fq_nmod_poly_equal(g[0], g[4], ring));
    for (int k = 0; k < 5; k++) fq_nmod_poly_clear(g[k], ring);
    fq_nmod_ctx_clear(ring), nmod_poly_clear(modulus);
}

static void extensions(void) {
    const uint64_t aes[] = {1, 1, 0, 1, 1, 0, 0, 0, 1}, square[] = {1, 0, 1}, short_one[] = {1, 1, 1, 0};
    compare_extension_with_flint(2, 8, aes);
    compare_extension_with_flint(2, 64, NULL);
    compare_extension_with_flint(3, 5, NULL);
    compare_extension_with_flint(4294967291u, 2, square);
    compare_extension_with_flint(97, 1, NULL);

    const uint64_t coefficients[] = {2, 5, 256}, *entry = coefficients;
    const size_t lengths[] = {2, 3};
    uint64_t f[9];
    uint8_t bytes[1];
    char *text = NULL;
    int is_equal = 0;
    zpx_field *conway = NULL, *other = NULL, *none = NULL;
    zpx_matrix *out = NULL;
    OK(zpx_field_new(&conway, 2, 8, NULL));
    OK(zpx_field_new(&other, 2, 8, aes));
    CHECK(zpx_field_polynomial(f, 9, conway) == ZPX_OK && !f[1] && f[2] && f[8]);
    OK(zpx_matrix_from_entries_over(NEW, other, 1, 1, lengths, &entry));
    const zpx_matrix *a = LAST;
    OK(zpx_matrix_parse_over(NEW, other, "[[(a^2 + 1)*x + a]]", NULL));
    CHECK(zpx_matrix_equal(&is_equal, a, LAST) == ZPX_OK && is_equal);
    OK(zpx_matrix_to_string(&text, a));
    OK(zpx_matrix_parse_over(NEW, NULL, text, NULL));
    CHECK(zpx_matrix_equal(&is_equal, a, LAST) == ZPX_OK && is_equal);
    CHECK(zpx_matrix_parse_over(&out, conway, text, NULL) == ZPX_INVALID_ARGUMENT);
    CHECK(zpx_matrix_parse(&out, 2, text) == ZPX_INVALID_ARGUMENT);
    zpx_string_free(text);

    OK(zpx_matrix_from_dense_over(NEW, conway, 1, 1, 2, coefficients));
    CHECK(zpx_matrix_equal(&is_equal, a, LAST) == ZPX_OK && !is_equal);
    FAILS(zpx_add(&out, a, LAST), ZPX_BAD_MODULUS, "different");
    FAILS(zpx_matrix_from_dense_over(&out, conway, 1, 1, 3, coefficients), ZPX_INVALID_ARGUMENT, "256");
    FAILS(zpx_matrix_from_entries_over(&out, conway, 1, 1, lengths + 1, &entry), ZPX_INVALID_ARGUMENT, "256");
    FAILS(zpx_matrix_random_over(&out, NULL, 1, 1, 1, 0), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_field_polynomial(f, 8, conway), ZPX_INVALID_ARGUMENT, "more than 8");
    FAILS(zpx_field_new(&none, 4, 2, NULL), ZPX_BAD_MODULUS, "not prime");
    FAILS(zpx_field_new(&none, 2, 2, square), ZPX_BAD_FIELD, "reducible");
    FAILS(zpx_field_new(&none, 2, 3, short_one), ZPX_BAD_FIELD, "monic");
    FAILS(zpx_field_new(&none, 4294967291u, 2, NULL), ZPX_UNKNOWN_CONWAY, "Conway");
    CHECK(zpx_field_new(&none, 2, 65, NULL) == ZPX_BAD_FIELD && zpx_field_new(&none, 2, 0, NULL) == ZPX_BAD_FIELD);
    CHECK(zpx_matrix_to_packed(bytes, 2, a, 0) == ZPX_BAD_MODULUS);
    nmod_poly_mat_t residues;
    nmod_poly_mat_init(residues, 1, 1, 2);
    CHECK(zpx_matrix_to_flint(residues, a) == ZPX_BAD_MODULUS);
    nmod_poly_mat_clear(residues);
    CHECK(!out && !none);
    zpx_field_free(conway), zpx_field_free(other), zpx_field_free(NULL);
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

static zpx_qmatrix *kept_rationals[128];
static size_t rational_count;
#define NEW_Q (&kept_rationals[rational_count++])
#define LAST_Q kept_rationals[rational_count - 1]

static int equals_q(const zpx_qmatrix *a, const char *text) {
    zpx_qmatrix *expected = NULL;
    int is_equal = 0;
    OK(zpx_qmatrix_parse(&expected, text, NULL) || zpx_qmatrix_equal(&is_equal, a, expected));
    zpx_qmatrix_free(expected);
    return is_equal;
}

static void compare_with_flint_over_z(const zpx_context *context) {
    fmpz_poly_mat_t a, expected, found;
    fmpz_poly_t det;
    fmpz_t c;
    fmpz_poly_mat_init(a, 5, 5), fmpz_poly_mat_init(expected, 5, 5), fmpz_poly_mat_init(found, 1, 1);
    fmpz_poly_init(det), fmpz_init(c);
    for (slong k = 0; k < 100; k++) {
        fmpz_set_si(c, k * k % 11 - 5), fmpz_pow_ui(c, c, (ulong)k);
        fmpz_poly_set_coeff_fmpz(fmpz_poly_mat_entry(a, k / 20, k / 4 % 5), k % 4, c);
    }
    fmpz_poly_mat_mul(expected, a, a), fmpz_poly_mat_det(det, a);
    zpx_qmatrix **ours = NEW_Q;
    OK(zpx_qmatrix_from_flint(ours, a));
    OK(zpx_q_mul(NEW_Q, *ours, *ours, context));
    OK(zpx_qmatrix_to_flint(found, NULL, LAST_Q));
    CHECK(fmpz_poly_mat_equal(found, expected));
    OK(zpx_q_determinant(NEW_Q, *ours, context));
    OK(zpx_qmatrix_to_flint(found, c, LAST_Q));
    CHECK(fmpz_is_one(c) && fmpz_poly_equal(fmpz_poly_mat_entry(found, 0, 0), det));
    OK(zpx_qmatrix_parse(NEW_Q, "[[x/4, -1/6]]", NULL));
    CHECK(zpx_qmatrix_to_flint(found, NULL, LAST_Q) == ZPX_INVALID_ARGUMENT);
    OK(zpx_qmatrix_to_flint(found, c, LAST_Q));
    OK(zpx_qmatrix_from_flint(NEW_Q, found));
    CHECK(fmpz_equal_ui(c, 12) && equals_q(LAST_Q, "[[3*x, -2]]"));
    fmpz_poly_mat_clear(a), fmpz_poly_mat_clear(expected), fmpz_poly_mat_clear(found), fmpz_poly_clear(det), fmpz_clear(c);
}

static void rationals(void) {
    const size_t lengths[] = {2, 1, 1, 2}, order = 2;
    const char *strings[] = {"0", "2", "2/2", "3", "0", "1"}, *bad[] = {"0.5", "1/0"};
    const int64_t sizes[] = {-1, 2}, zeros[] = {0, 0};
    const uint64_t limbs[] = {6, 0, 1};
    zpx_qmatrix **a = NEW_Q, **second = NEW_Q, **third = NEW_Q, *out = NULL;
    size_t rank = 0;
    char *text = NULL;
    OK(zpx_qmatrix_from_limbs(NEW_Q, 1, 1, lengths + 1, sizes, limbs));
    OK(zpx_qmatrix_coefficient(&text, LAST_Q, 0, 0, 0));
    CHECK(!strcmp(text, "-9223372036854775808/3"));
    zpx_string_free(text);
    OK(zpx_qmatrix_from_strings(a, 2, 2, lengths, strings));
    OK(zpx_qmatrix_to_string(&text, *a));
    CHECK(!strcmp(text, "field: QQ\n[[2*x, 1],\n [3, x]]\n"));
    zpx_string_free(text);
    CHECK(zpx_q_rank(&rank, *a, NULL) == ZPX_OK && rank == 2);
    OK(zpx_q_adjugate(NEW_Q, *a, NULL));
    CHECK(equals_q(LAST_Q, "[[x, -1], [-3, 2*x]]"));
    OK(zpx_q_inverse(NEW_Q, second, *a, NULL));
    CHECK(equals_q(LAST_Q, "[[x/2, -1/2], [-3/2, x]]") && equals_q(*second, "[[x^2 - 3/2]]"));
    OK(zpx_q_solve(NEW_Q, third, *a, *a, ZPX_LEFT, NULL));
    CHECK(equals_q(LAST_Q, "[[1, 0], [0, 1]]") && equals_q(*third, "[[1]]"));
    OK(zpx_q_inverse_series(NEW_Q, *a, 1, NULL));
    CHECK(equals_q(LAST_Q, "[[0, 1/3], [1, 0]]"));
    OK(zpx_q_approximant_basis(NEW_Q, *a, &order, 1, NULL, 0, 0, NULL));
    CHECK(equals_q(LAST_Q, "[[x^2, 0], [0, x^2]]"));
    OK(zpx_q_gcd(NEW_Q, *a, *a, NULL, 0, 0, NULL));
    CHECK(equals_q(LAST_Q, "[[x, 1/2], [3, x]]"));
    OK(zpx_q_popov(NEW_Q, NULL, *a, NULL, 0, ZPX_COLUMNS, NULL));
    CHECK(equals_q(LAST_Q, "[[x, 1], [3/2, x]]"));
    OK(zpx_q_hermite(NEW_Q, NULL, *a, 0, NULL));
    CHECK(equals_q(LAST_Q, "[[1, x/3], [0, x^2 - 3/2]]"));
    OK(zpx_q_smith(NEW_Q, NULL, NULL, *a, NULL));
    CHECK(equals_q(LAST_Q, "[[1, x^2 - 3/2]]"));
    FAILS(zpx_q_charpoly(&out, *a, NULL), ZPX_BAD_SHAPE, "constant");

    a = NEW_Q, second = NEW_Q, third = NEW_Q;
    OK(zpx_qmatrix_parse(a, "[[1, 1/2], [2, 1]]", NULL));
    OK(zpx_q_kernel_basis(NEW_Q, *a, NULL, 0, 0, NULL));
    CHECK(equals_q(LAST_Q, "[[-2, 1]]"));
    OK(zpx_q_charpoly(NEW_Q, *a, NULL));
    CHECK(equals_q(LAST_Q, "[[x^2 - 2*x]]"));
    OK(zpx_q_minpoly(NEW_Q, *a, NULL));
    CHECK(equals_q(LAST_Q, "[[x^2 - 2*x]]"));
    OK(zpx_q_invariants(NEW_Q, second, third, *a, NULL));
    CHECK(equals_q(LAST_Q, "[[x^2 - 2*x]]") && equals_q(*second, "[[0, 0], [1, 2]]") && *third);
    FAILS(zpx_q_inverse(&out, &out, *a, NULL), ZPX_SINGULAR, "singular");
    FAILS(zpx_q_mul(&out, *a, NULL, NULL), ZPX_INVALID_ARGUMENT, "null");
    FAILS(zpx_qmatrix_from_strings(&out, 1, 1, lengths + 1, bad), ZPX_INVALID_ARGUMENT, "0.5");
    FAILS(zpx_qmatrix_from_strings(&out, 1, 1, lengths + 1, bad + 1), ZPX_INVALID_ARGUMENT, "zero");
    FAILS(zpx_qmatrix_from_limbs(&out, 1, 1, lengths + 1, zeros, NULL), ZPX_INVALID_ARGUMENT, "zero");
    CHECK(!out);
}

static zpx_qmatrix *parse_q(const char *text) {
    OK(zpx_qmatrix_parse(NEW_Q, text, NULL));
    return LAST_Q;
}

static zpx_qmatrix *result_q;
#define GIVES_Q(call, text) (OK(call), *NEW_Q = result_q, CHECK(equals_q(result_q, text)), result_q = NULL)

static void modules_over_q(void) {
    const zpx_qmatrix *f = parse_q("[[x^2 + 1]]"), *g = parse_q("[[2x + 1]]"), *column = parse_q("[[x/2], [1]]");
    const char *points[] = {"1/2", "1/2", "x"};
    const size_t two = 2, three = 3;
    zpx_qmatrix **remainder = NEW_Q, **cofactor = NEW_Q;
    char *text = NULL;
    GIVES_Q(zpx_q_add(&result_q, f, g), "[[x^2 + 2x + 2]]");
    GIVES_Q(zpx_q_sub(&result_q, f, g), "[[x^2 - 2x]]");
    GIVES_Q(zpx_q_transpose(&result_q, column), "[[x/2, 1]]");
    GIVES_Q(zpx_q_mul_poly(&result_q, column, g, NULL), "[[x^2 + x/2], [2x + 1]]");
    GIVES_Q(zpx_q_mul_middle(&result_q, f, g, 1, 3, NULL), "[[x + 2]]");
    GIVES_Q(zpx_q_derivative(&result_q, column, NULL), "[[1/2], [0]]");
    GIVES_Q(zpx_q_evaluate(&result_q, f, "-1/2"), "[[5/4]]");
    GIVES_Q(zpx_q_divide(&result_q, remainder, f, g, 0, NULL), "[[x/2 - 1/4]]");
    CHECK(equals_q(*remainder, "[[5/4]]"));
    GIVES_Q(zpx_q_reduce_modulo(&result_q, NULL, f, g, NULL, 0, 0, NULL), "[[5/4]]");
    GIVES_Q(zpx_q_solve_series(&result_q, g, f, 1, 2, 0, NULL), "[[5x - 2]]");
    GIVES_Q(zpx_q_extended_gcd(&result_q, cofactor, NULL, NULL, NULL, g, g, NULL, 0, 0, NULL), "[[x + 1/2]]");
    CHECK(equals_q(*cofactor, "[[2]]"));
    GIVES_Q(zpx_q_relation_basis(&result_q, f, g, NULL, 0, 0, NULL), "[[x + 1/2]]");
    GIVES_Q(zpx_q_interpolant_basis(&result_q, f, points, &two, 1, NULL, 0, 0, NULL), "[[x^2 - x + 1/4]]");
    FAILS(zpx_q_interpolant_basis(&result_q, f, points, &three, 1, NULL, 0, 0, NULL), ZPX_INVALID_ARGUMENT, "'x'");
    GIVES_Q(zpx_q_completion(&result_q, column, ZPX_COLUMNS, NULL), "[[-1/2], [0]]");
    DECIDES(zpx_q_is_reduced(&holds, g, NULL, 0, 0, NULL), 1);
    DECIDES(zpx_q_is_weak_popov(&holds, column, NULL, 0, 0), 0);
    DECIDES(zpx_q_is_popov(&holds, g, NULL, 0, 0), 0);
    DECIDES(zpx_q_is_hermite(&holds, f, 0), 1);
    DECIDES(zpx_q_is_unimodular(&holds, parse_q("[[1/3]]"), NULL), 1);
    DECIDES(zpx_q_same_row_space(&holds, g, parse_q("[[x + 1/2]]"), 0, NULL), 1);
    DECIDES(zpx_q_is_kernel_basis(&holds, parse_q("[[-2, x]]"), column, NULL, 0, ZPX_POPOV, NULL), 1);
    DECIDES(zpx_q_is_approximant_basis(&holds, parse_q("[[x^3]]"), f, &two, 1, NULL, 0, 0, NULL), 0);
    GIVES_Q(zpx_qmatrix_random(&result_q, 1, 1, 2, 70, 0), "[[-389942468313257148988*x - 238410004452877214668]]");
    CHECK(zpx_qmatrix_to_svg(&text, column, NULL, 0, 0) == ZPX_OK && strstr(text, "over QQ"));
    zpx_string_free(text);
}

static void similarity(void) {
    zpx_matrix *a = parse("[[2, 1, 0], [0, 2, 0], [0, 0, 2]]"), **form = NEW, **transform = NEW, **left = NEW, *out = NULL;
    int is_equal = 0;
    OK(zpx_charpoly(NEW, a, NULL));
    CHECK(equals(LAST, "[[(x - 2)^3]]"));
    OK(zpx_minpoly(NEW, a, NULL));
    CHECK(equals(LAST, "[[(x - 2)^2]]"));
    OK(zpx_invariants(NEW, form, transform, a, NULL));
    CHECK(equals(LAST, "[[x - 2, (x - 2)^2]]") && equals(*form, "[[2, 0, 0], [0, 0, -4], [0, 1, 4]]"));
    OK(zpx_mul(left, *transform, a, NULL) || zpx_mul(NEW, *form, *transform, NULL));
    CHECK(zpx_matrix_equal(&is_equal, *left, LAST) == ZPX_OK && is_equal);
    FAILS(zpx_invariants(&out, NULL, NULL, parse("[[x]]"), NULL), ZPX_BAD_SHAPE, "constant");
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
    control(context);
    zpx_context_free(context);
    while (count) zpx_matrix_free(kept[--count]);
    while (rational_count) zpx_qmatrix_free(kept_rationals[--rational_count]);
    flint_cleanup();
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
