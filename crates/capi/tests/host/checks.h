/* What all parts of the host share. */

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

/* `call` writes to `result`. */
static zpx_matrix *result;
#define GIVES(call, text) (OK(call), *NEW = result, CHECK(equals(result, text)), result = NULL)

/* `call` writes to `holds`. */
static int holds;
#define DECIDES(call, expected) (holds = -1, OK(call), CHECK(holds == expected))
