/* Matrices over Q. */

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
