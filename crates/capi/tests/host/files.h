/* Binary files and checkpoints. */

static void files(void) {
    char folder[] = "/tmp/zpx-XXXXXX", path[64], job[64];
    CHECK(mkdtemp(folder));
    snprintf(path, sizeof path, "%s/a.zpx", folder), snprintf(job, sizeof job, "%s/job", folder);
    zpx_matrix *a = parse("[[x^2 + 1, 3], [0, x]]");
    zpx_qmatrix *q = NULL;
    FAILS(zpx_matrix_load(&result, path, NULL, NULL), ZPX_IO_ERROR, "a.zpx");
    FAILS(zpx_matrix_save(NULL, a), ZPX_INVALID_ARGUMENT, "path");
    OK(zpx_matrix_save(path, a));
    GIVES(zpx_matrix_load(&result, path, NULL, NULL), "[[x^2 + 1, 3], [0, x]]");
    FAILS(zpx_matrix_load(&result, path, "transform", NULL), ZPX_BAD_FILE, "no value");
    FAILS(zpx_qmatrix_load(&q, path, NULL, NULL), ZPX_BAD_FILE, "not over Q");
    OK(zpx_qmatrix_parse(NEW_Q, "[[x - 1/2]]", NULL));
    OK(zpx_qmatrix_save(path, LAST_Q));
    OK(zpx_qmatrix_load(NEW_Q, path, NULL, NULL));
    CHECK(equals_q(LAST_Q, "[[x - 1/2]]") && truncate(path, 100) == 0);
    FAILS(zpx_qmatrix_load(&q, path, NULL, NULL), ZPX_BAD_FILE, "a.zpx: the binary file is truncated");

    zpx_context *context = NULL;
    zpx_matrix *fibonacci = parse("[[[0, 1, 1, 2, 3, 5, 8]]]");
    OK(zpx_context_new(&context));
    for (int run = 0; run < 2; run++) {
        OK(zpx_context_set_checkpoint(context, folder));
        GIVES(zpx_minimal_generator(&result, fibonacci, 7, NULL, 0, ZPX_POPOV, context), "[[x^2 - x - 1]]");
    }
    OK(zpx_context_set_checkpoint(context, folder));
    FAILS(zpx_minimal_generator(&result, fibonacci, 6, NULL, 0, ZPX_POPOV, context), ZPX_WRONG_CHECKPOINT, "another job");
    OK(zpx_context_set_checkpoint(context, NULL));
    GIVES(zpx_minimal_generator(&result, fibonacci, 6, NULL, 0, ZPX_POPOV, context), "[[x^2 - x - 1]]");
    zpx_context_free(context);
    CHECK(remove(path) == 0 && remove(job) == 0);
    /* A slow run may have saved steps. */
    remove(folder);
}
