/* Extension fields, against FLINT. */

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
