/* Each operation on a small question, modulo 97. */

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
