/* zpx: matrices of polynomials over any finite field of up to 2^64 elements, and over Q.
 *
 * - A function returns ZPX_OK, or a status that zpx_error_message() explains. After a failure its
 *   outputs are as they were.
 * - Outputs come first. Each matrix that a function gives is new, and goes to zpx_matrix_free().
 * - Matrices and fields never change, so threads may share them. A polynomial is a 1x1 matrix.
 * - A null pointer is an error, except that a null context means the defaults, a list of length 0 may
 *   be null, and an optional output that is null is not computed. Any other pointer must be valid.
 * - A shift has one integer per column of the result, or length 0 for zeros.
 * - Operations act on rows: U*A, left kernels, P*F = 0. ZPX_COLUMNS transposes before and after.
 */

#ifndef ZPX_H
#define ZPX_H

/* Generated from the Rust source. To update it: ZPX_BLESS=1 cargo test -p zpx-capi */

#include <stddef.h>
#include <stdint.h>

/**
 * Flag: transpose, compute, and transpose back.
 */
#define ZPX_COLUMNS 1

/**
 * Flag: a basis in Popov form, instead of ordered weak Popov form.
 */
#define ZPX_POPOV 2

/**
 * Flag: a Hermite form in lower echelon form.
 */
#define ZPX_LOWER 4

/**
 * Flag: rows ordered by degree and then by pivot, instead of by pivot alone.
 */
#define ZPX_BY_DEGREE 8

/**
 * Flag: solve X*A = B instead of A*X = B.
 */
#define ZPX_LEFT 16

/**
 * Flag: the first of the eight coefficients in a byte is its lowest bit.
 */
#define ZPX_LOW_BIT_FIRST 32

/**
 * The outcome of a call. Later releases may add values.
 */
typedef enum zpx_status {
  /**
   * The call succeeded.
   */
  ZPX_OK = 0,
  /**
   * A null pointer, an unknown flag, a buffer that is too short, or text that cannot be read.
   */
  ZPX_INVALID_ARGUMENT = 1,
  /**
   * The modulus is not prime, or the operands lie over different fields.
   */
  ZPX_BAD_MODULUS = 2,
  /**
   * The shapes of the operands, or the length of a shift or of a list of orders, do not fit; or a matrix
   * is not constant.
   */
  ZPX_BAD_SHAPE = 3,
  /**
   * The matrix, or the constant term of a series, has no inverse.
   */
  ZPX_SINGULAR = 4,
  /**
   * The system has no solution.
   */
  ZPX_INCONSISTENT = 5,
  /**
   * The call exceeds the memory limit, or the limit on rows and columns.
   */
  ZPX_TOO_LARGE = 6,
  /**
   * The context was interrupted.
   */
  ZPX_INTERRUPTED = 7,
  /**
   * A fault in zpx. The operands are intact.
   */
  ZPX_INTERNAL_ERROR = 8,
  /**
   * The polynomial of a field is not monic or is reducible, or the field has over 2^64 elements.
   */
  ZPX_BAD_FIELD = 9,
  /**
   * zpx does not know the Conway polynomial of the field, and needs to be given a polynomial.
   */
  ZPX_UNKNOWN_CONWAY = 10,
  /**
   * The system refused to read or write a file, as on a full disk.
   */
  ZPX_IO_ERROR = 11,
  /**
   * A binary file is truncated, corrupt, or not what was asked for.
   */
  ZPX_BAD_FILE = 12,
  /**
   * The folder of a checkpoint belongs to another job, or is in use.
   */
  ZPX_WRONG_CHECKPOINT = 13,
} zpx_status;

/**
 * A field GF(p^k) = GF(p)[a]/(f). Its element c_0 + c_1*a + c_2*a^2 + ... is the number
 * c_0 + c_1*p + c_2*p^2 + ..., with each digit below p.
 */
typedef struct zpx_field zpx_field;

/**
 * A matrix of polynomials, with its field.
 */
typedef struct zpx_matrix zpx_matrix;

/**
 * A matrix of polynomials with rational coefficients.
 */
typedef struct zpx_qmatrix zpx_qmatrix;

/**
 * The settings of computations. Threads may share one while none of them changes it.
 */
typedef struct zpx_context zpx_context;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * A + B.
 */
enum zpx_status zpx_add(struct zpx_matrix **result,
                        const struct zpx_matrix *a,
                        const struct zpx_matrix *b);

/**
 * A - B.
 */
enum zpx_status zpx_sub(struct zpx_matrix **result,
                        const struct zpx_matrix *a,
                        const struct zpx_matrix *b);

/**
 * The transpose.
 */
enum zpx_status zpx_transpose(struct zpx_matrix **result, const struct zpx_matrix *a);

/**
 * A*B.
 */
enum zpx_status zpx_mul(struct zpx_matrix **result,
                        const struct zpx_matrix *a,
                        const struct zpx_matrix *b,
                        const struct zpx_context *context);

/**
 * A with each entry multiplied by the polynomial `f`, which is a 1x1 matrix.
 */
enum zpx_status zpx_mul_poly(struct zpx_matrix **result,
                             const struct zpx_matrix *a,
                             const struct zpx_matrix *f,
                             const struct zpx_context *context);

/**
 * The terms of A*B from degree `start` to below `end`, divided by x^start.
 */
enum zpx_status zpx_mul_middle(struct zpx_matrix **result,
                               const struct zpx_matrix *a,
                               const struct zpx_matrix *b,
                               size_t start,
                               size_t end,
                               const struct zpx_context *context);

/**
 * A = Q*B + R with R*B^-1 strictly proper. The `remainder` is optional. Flags: `ZPX_COLUMNS`.
 */
enum zpx_status zpx_divide(struct zpx_matrix **quotient,
                           struct zpx_matrix **remainder,
                           const struct zpx_matrix *a,
                           const struct zpx_matrix *b,
                           uint32_t flags,
                           const struct zpx_context *context);

/**
 * A^-1 modulo x^order.
 */
enum zpx_status zpx_inverse_series(struct zpx_matrix **result,
                                   const struct zpx_matrix *a,
                                   size_t order,
                                   const struct zpx_context *context);

/**
 * The `order` terms from degree `start` of the power series X with A*X = B. Flags: `ZPX_LEFT`.
 */
enum zpx_status zpx_solve_series(struct zpx_matrix **result,
                                 const struct zpx_matrix *a,
                                 const struct zpx_matrix *b,
                                 size_t start,
                                 size_t order,
                                 uint32_t flags,
                                 const struct zpx_context *context);

/**
 * A = Q*B + R for any B, where R lies below the pivots of the Popov form of B. The `quotient` is optional.
 * Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_reduce_modulo(struct zpx_matrix **remainder,
                                  struct zpx_matrix **quotient,
                                  const struct zpx_matrix *a,
                                  const struct zpx_matrix *b,
                                  const int64_t *shift,
                                  size_t shift_length,
                                  uint32_t flags,
                                  const struct zpx_context *context);

/**
 * A minimal basis of the rows p with p*F = 0 modulo x^order. There is one order, or one per column
 * of F. Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
 */
enum zpx_status zpx_approximant_basis(struct zpx_matrix **basis,
                                      const struct zpx_matrix *f,
                                      const size_t *orders,
                                      size_t orders_length,
                                      const int64_t *shift,
                                      size_t shift_length,
                                      uint32_t flags,
                                      const struct zpx_context *context);

/**
 * A minimal basis of the rows p with p*F = 0. Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
 */
enum zpx_status zpx_kernel_basis(struct zpx_matrix **basis,
                                 const struct zpx_matrix *f,
                                 const int64_t *shift,
                                 size_t shift_length,
                                 uint32_t flags,
                                 const struct zpx_context *context);

/**
 * A minimal basis of the rows p with p*F in the row space of the nonsingular M. Flags: `ZPX_COLUMNS`,
 * `ZPX_POPOV`.
 */
enum zpx_status zpx_relation_basis(struct zpx_matrix **basis,
                                   const struct zpx_matrix *f,
                                   const struct zpx_matrix *m,
                                   const int64_t *shift,
                                   size_t shift_length,
                                   uint32_t flags,
                                   const struct zpx_context *context);

/**
 * The minimal generator of the first `terms` coefficients of `sequence`, as block Wiedemann needs it.
 * Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
 */
enum zpx_status zpx_minimal_generator(struct zpx_matrix **generator,
                                      const struct zpx_matrix *sequence,
                                      size_t terms,
                                      const int64_t *shift,
                                      size_t shift_length,
                                      uint32_t flags,
                                      const struct zpx_context *context);

/**
 * A minimal basis of the rows p for which p*F vanishes at the `points`; a repeated one is a multiple zero.
 * With one count, that many points serve each column of F. With one count per column, the points of each
 * follow those of the last. Flags: `ZPX_COLUMNS`, `ZPX_POPOV`.
 */
enum zpx_status zpx_interpolant_basis(struct zpx_matrix **basis,
                                      const struct zpx_matrix *f,
                                      const uint64_t *points,
                                      const size_t *counts,
                                      size_t counts_length,
                                      const int64_t *shift,
                                      size_t shift_length,
                                      uint32_t flags,
                                      const struct zpx_context *context);

/**
 * Rows that complete A to a unimodular matrix, or else to full rank with no further invariant factor.
 * Flags: `ZPX_COLUMNS`.
 */
enum zpx_status zpx_completion(struct zpx_matrix **rows,
                               const struct zpx_matrix *a,
                               uint32_t flags,
                               const struct zpx_context *context);

/**
 * Why the last call on this thread that failed did so, in UTF-8. It is valid until the next failure.
 */
const char *zpx_error_message(void);

/**
 * The version of the library, such as "0.1.0".
 */
const char *zpx_version(void);

/**
 * Whether the leading matrix has full rank. Flags: `ZPX_COLUMNS`.
 */
enum zpx_status zpx_is_reduced(int *holds,
                               const struct zpx_matrix *a,
                               const int64_t *shift,
                               size_t shift_length,
                               uint32_t flags,
                               const struct zpx_context *context);

/**
 * Whether the pivots are distinct and in order. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_is_weak_popov(int *holds,
                                  const struct zpx_matrix *a,
                                  const int64_t *shift,
                                  size_t shift_length,
                                  uint32_t flags);

/**
 * Whether A is its own Popov form. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_is_popov(int *holds,
                             const struct zpx_matrix *a,
                             const int64_t *shift,
                             size_t shift_length,
                             uint32_t flags);

/**
 * Whether A is its own Hermite form. Flags: `ZPX_COLUMNS`, `ZPX_LOWER`.
 */
enum zpx_status zpx_is_hermite(int *holds, const struct zpx_matrix *a, uint32_t flags);

/**
 * Whether A is square, with a nonzero constant determinant.
 */
enum zpx_status zpx_is_unimodular(int *holds,
                                  const struct zpx_matrix *a,
                                  const struct zpx_context *context);

/**
 * Whether `basis` is a right answer of `zpx_approximant_basis` for the other arguments.
 */
enum zpx_status zpx_is_approximant_basis(int *holds,
                                         const struct zpx_matrix *basis,
                                         const struct zpx_matrix *f,
                                         const size_t *orders,
                                         size_t orders_length,
                                         const int64_t *shift,
                                         size_t shift_length,
                                         uint32_t flags,
                                         const struct zpx_context *context);

/**
 * Whether `basis` is a right answer of `zpx_kernel_basis` for the other arguments.
 */
enum zpx_status zpx_is_kernel_basis(int *holds,
                                    const struct zpx_matrix *basis,
                                    const struct zpx_matrix *f,
                                    const int64_t *shift,
                                    size_t shift_length,
                                    uint32_t flags,
                                    const struct zpx_context *context);

/**
 * Whether the rows of A and of B generate the same module. Flags: `ZPX_COLUMNS`.
 */
enum zpx_status zpx_same_row_space(int *holds,
                                   const struct zpx_matrix *a,
                                   const struct zpx_matrix *b,
                                   uint32_t flags,
                                   const struct zpx_context *context);

/**
 * `zpx_is_reduced` over Q.
 */
enum zpx_status zpx_q_is_reduced(int *holds,
                                 const struct zpx_qmatrix *a,
                                 const int64_t *shift,
                                 size_t shift_length,
                                 uint32_t flags,
                                 const struct zpx_context *context);

/**
 * `zpx_is_weak_popov` over Q.
 */
enum zpx_status zpx_q_is_weak_popov(int *holds,
                                    const struct zpx_qmatrix *a,
                                    const int64_t *shift,
                                    size_t shift_length,
                                    uint32_t flags);

/**
 * `zpx_is_popov` over Q.
 */
enum zpx_status zpx_q_is_popov(int *holds,
                               const struct zpx_qmatrix *a,
                               const int64_t *shift,
                               size_t shift_length,
                               uint32_t flags);

/**
 * `zpx_is_hermite` over Q.
 */
enum zpx_status zpx_q_is_hermite(int *holds, const struct zpx_qmatrix *a, uint32_t flags);

/**
 * `zpx_is_unimodular` over Q.
 */
enum zpx_status zpx_q_is_unimodular(int *holds,
                                    const struct zpx_qmatrix *a,
                                    const struct zpx_context *context);

/**
 * `zpx_is_approximant_basis` over Q.
 */
enum zpx_status zpx_q_is_approximant_basis(int *holds,
                                           const struct zpx_qmatrix *basis,
                                           const struct zpx_qmatrix *f,
                                           const size_t *orders,
                                           size_t orders_length,
                                           const int64_t *shift,
                                           size_t shift_length,
                                           uint32_t flags,
                                           const struct zpx_context *context);

/**
 * `zpx_is_kernel_basis` over Q.
 */
enum zpx_status zpx_q_is_kernel_basis(int *holds,
                                      const struct zpx_qmatrix *basis,
                                      const struct zpx_qmatrix *f,
                                      const int64_t *shift,
                                      size_t shift_length,
                                      uint32_t flags,
                                      const struct zpx_context *context);

/**
 * `zpx_same_row_space` over Q.
 */
enum zpx_status zpx_q_same_row_space(int *holds,
                                     const struct zpx_qmatrix *a,
                                     const struct zpx_qmatrix *b,
                                     uint32_t flags,
                                     const struct zpx_context *context);

/**
 * Makes a context with the defaults: one thread for each core of the caller, unless `RAYON_NUM_THREADS`
 * or `OMP_NUM_THREADS` is set, and the memory that the system has.
 */
enum zpx_status zpx_context_new(struct zpx_context **context);

/**
 * Frees a context, and ends the threads that `zpx_context_set_threads` gave it. Null is allowed.
 */
void zpx_context_free(struct zpx_context *context);

/**
 * Sets the most threads to use, the caller's among them. Zero means the default.
 */
enum zpx_status zpx_context_set_threads(struct zpx_context *context, size_t threads);

/**
 * Makes a computation fail with `ZPX_TOO_LARGE` before zpx holds more than about `bytes` in this
 * process, all matrices included.
 */
enum zpx_status zpx_context_set_memory_limit(struct zpx_context *context, size_t bytes);

/**
 * Chooses algorithms by a tuning table, given as the text of its file.
 */
enum zpx_status zpx_context_set_tuning(struct zpx_context *context, const char *table);

/**
 * Saves the work of approximant bases, generators and the functions over Q in `folder`, and resumes from what
 * is there; null removes it. Other functions ignore it.
 *
 * The calls from now on, in their order, are one job. After any interruption, the same calls give the same
 * answers, and skip the work that was saved. A call with other input or options fails with
 * `ZPX_WRONG_CHECKPOINT`, and one that cannot write with `ZPX_IO_ERROR`.
 */
enum zpx_status zpx_context_set_checkpoint(struct zpx_context *context,
                                           const char *folder);

/**
 * Makes computations in this context fail with `ZPX_INTERRUPTED`, until `zpx_context_resume`.
 *
 * Any thread may call it, and so may a signal handler. Null is allowed.
 */
void zpx_context_interrupt(const struct zpx_context *context);

/**
 * Undoes `zpx_context_interrupt`. Null is allowed.
 */
void zpx_context_resume(const struct zpx_context *context);

/**
 * Makes a computation fail with `ZPX_INTERRUPTED` once `check(data)` is not zero; null removes it.
 *
 * Every thread of the computation calls it often. It must be quick, and must return: no `longjmp`.
 */
enum zpx_status zpx_context_set_interrupt_check(struct zpx_context *context,
                                                int (*check)(void *data),
                                                void *data);

/**
 * Makes each computation call `report(fraction, data)` as it advances; null removes it.
 *
 * The fraction is an estimate for the whole call. It rises, and is 1 only at the end of one that succeeds. The
 * caller's thread calls it, about a thousand times at most. It must return: no `longjmp`.
 */
enum zpx_status zpx_context_set_progress(struct zpx_context *context,
                                         void (*report)(double fraction, void *data),
                                         void *data);

/**
 * The determinant of an n x n matrix, for any modulus from 2 up; 0 stands for 2^64. The input is as for
 * `zpx_matrix_from_dense`, with a positive `length`. It writes n*(length - 1) + 1 coefficients.
 */
enum zpx_status zpx_division_free_determinant(uint64_t *result,
                                              uint64_t modulus,
                                              size_t n,
                                              size_t length,
                                              const uint64_t *coefficients,
                                              const struct zpx_context *context);

/**
 * The adjugate, likewise. It writes (n - 1)*(length - 1) + 1 coefficients for each entry, row by row.
 */
enum zpx_status zpx_division_free_adjugate(uint64_t *result,
                                           uint64_t modulus,
                                           size_t n,
                                           size_t length,
                                           const uint64_t *coefficients,
                                           const struct zpx_context *context);

/**
 * The constant matrix of the values at x = `point`.
 */
enum zpx_status zpx_evaluate(struct zpx_matrix **result,
                             const struct zpx_matrix *a,
                             uint64_t point);

/**
 * The values at `count` points. That at the k-th becomes the coefficient of x^k, so `zpx_matrix_to_dense` lists them.
 */
enum zpx_status zpx_evaluate_many(struct zpx_matrix **result,
                                  const struct zpx_matrix *a,
                                  const uint64_t *points,
                                  size_t count,
                                  const struct zpx_context *context);

/**
 * The matrix of least degree for which `zpx_evaluate_many` gives these `values`. The points must be distinct.
 */
enum zpx_status zpx_interpolate(struct zpx_matrix **result,
                                const struct zpx_matrix *values,
                                const uint64_t *points,
                                size_t count,
                                const struct zpx_context *context);

/**
 * The derivative by x.
 */
enum zpx_status zpx_derivative(struct zpx_matrix **result,
                               const struct zpx_matrix *a,
                               const struct zpx_context *context);

/**
 * A(x + offset).
 */
enum zpx_status zpx_taylor_shift(struct zpx_matrix **result,
                                 const struct zpx_matrix *a,
                                 uint64_t offset,
                                 const struct zpx_context *context);

/**
 * Makes the field of p^`degree` <= 2^64 elements, for a prime p. `polynomial` has the `degree` + 1
 * coefficients of a monic irreducible f, from the constant term up; if it is null, f is Conway's. Degree
 * 1 gives the prime field. The field goes to `zpx_field_free`, and matrices over it may outlive it.
 */
enum zpx_status zpx_field_new(struct zpx_field **result,
                              uint64_t p,
                              uint32_t degree,
                              const uint64_t *polynomial);

/**
 * Frees a field. Null is allowed.
 */
void zpx_field_free(struct zpx_field *field);

/**
 * Gives the characteristic p and the degree k, which is 1 for a prime field. Each output is optional.
 */
enum zpx_status zpx_field_info(uint64_t *p,
                               uint32_t *degree,
                               const struct zpx_field *field);

/**
 * Exports the k + 1 coefficients of f and then zeros, `length` words in all; 65 are always enough. For a
 * prime field f is a.
 */
enum zpx_status zpx_field_polynomial(uint64_t *polynomial,
                                     size_t length,
                                     const struct zpx_field *field);

/**
 * Writes a matrix as a binary file, with its field and checksums. An earlier file is replaced only once the
 * new one is whole.
 */
enum zpx_status zpx_matrix_save(const char *file,
                                const struct zpx_matrix *a);

/**
 * Reads a binary file. The `name` is null, or that of a further value of the answer there, such as
 * "transform". A file that is truncated, corrupt or not over a finite field gives `ZPX_BAD_FILE`.
 */
enum zpx_status zpx_matrix_load(struct zpx_matrix **result,
                                const char *file,
                                const char *name,
                                const struct zpx_context *context);

/**
 * As `zpx_matrix_save`, over Q.
 */
enum zpx_status zpx_qmatrix_save(const char *file, const struct zpx_qmatrix *a);

/**
 * As `zpx_matrix_load`, over Q.
 */
enum zpx_status zpx_qmatrix_load(struct zpx_qmatrix **result,
                                 const char *file,
                                 const char *name,
                                 const struct zpx_context *context);

/**
 * The Popov form. It has as many rows as the rank. The optional `transform` is a unimodular U for
 * which U*A is the form above zero rows. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_popov(struct zpx_matrix **form,
                          struct zpx_matrix **transform,
                          const struct zpx_matrix *a,
                          const int64_t *shift,
                          size_t shift_length,
                          uint32_t flags,
                          const struct zpx_context *context);

/**
 * A weak Popov form, with the arguments of `zpx_popov`.
 */
enum zpx_status zpx_weak_popov(struct zpx_matrix **form,
                               struct zpx_matrix **transform,
                               const struct zpx_matrix *a,
                               const int64_t *shift,
                               size_t shift_length,
                               uint32_t flags,
                               const struct zpx_context *context);

/**
 * A reduced form, with the arguments of `zpx_popov`.
 */
enum zpx_status zpx_reduce(struct zpx_matrix **form,
                           struct zpx_matrix **transform,
                           const struct zpx_matrix *a,
                           const int64_t *shift,
                           size_t shift_length,
                           uint32_t flags,
                           const struct zpx_context *context);

/**
 * The Hermite form. It has as many rows as the rank. The optional `transform` is a unimodular U for
 * which U*A is the form above zero rows. Flags: `ZPX_COLUMNS`, `ZPX_LOWER`.
 */
enum zpx_status zpx_hermite(struct zpx_matrix **form,
                            struct zpx_matrix **transform,
                            const struct zpx_matrix *a,
                            uint32_t flags,
                            const struct zpx_context *context);

/**
 * The nonzero invariant factors, as one row. The optional `left` and `right` are unimodular U and V
 * for which U*A*V has them on its diagonal.
 */
enum zpx_status zpx_smith(struct zpx_matrix **factors,
                          struct zpx_matrix **left,
                          struct zpx_matrix **right,
                          const struct zpx_matrix *a,
                          const struct zpx_context *context);

/**
 * The greatest common right divisor, in Popov form. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_gcd(struct zpx_matrix **divisor,
                        const struct zpx_matrix *a,
                        const struct zpx_matrix *b,
                        const int64_t *shift,
                        size_t shift_length,
                        uint32_t flags,
                        const struct zpx_context *context);

/**
 * The rank.
 */
enum zpx_status zpx_rank(size_t *rank,
                         const struct zpx_matrix *a,
                         const struct zpx_context *context);

/**
 * `zpx_gcd`, with optional cofactors that give A and B when G multiplies them, and optional S and T with
 * S*A + T*B = G.
 */
enum zpx_status zpx_extended_gcd(struct zpx_matrix **divisor,
                                 struct zpx_matrix **cofactor_a,
                                 struct zpx_matrix **cofactor_b,
                                 struct zpx_matrix **transform_a,
                                 struct zpx_matrix **transform_b,
                                 const struct zpx_matrix *a,
                                 const struct zpx_matrix *b,
                                 const int64_t *shift,
                                 size_t shift_length,
                                 uint32_t flags,
                                 const struct zpx_context *context);

/**
 * The Popov form P, and the optional `factor` U with A = U*P. Flags: `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_popov_decomposition(struct zpx_matrix **form,
                                        struct zpx_matrix **factor,
                                        const struct zpx_matrix *a,
                                        const int64_t *shift,
                                        size_t shift_length,
                                        uint32_t flags,
                                        const struct zpx_context *context);

/**
 * A basis of the rows. Flags: `ZPX_COLUMNS`.
 */
enum zpx_status zpx_row_basis(struct zpx_matrix **basis,
                              const struct zpx_matrix *a,
                              uint32_t flags,
                              const struct zpx_context *context);

/**
 * The rank, and the indices of the first independent rows. `profile` needs room for as many as the smaller
 * dimension of A. Flags: `ZPX_COLUMNS`.
 */
enum zpx_status zpx_rank_profile(size_t *rank,
                                 size_t *profile,
                                 const struct zpx_matrix *a,
                                 uint32_t flags,
                                 const struct zpx_context *context);

/**
 * D^-1*N in lowest terms, with a denominator in Popov form; with `ZPX_COLUMNS`, N*D^-1. Flags:
 * `ZPX_COLUMNS`, `ZPX_BY_DEGREE`.
 */
enum zpx_status zpx_reduce_fraction(struct zpx_matrix **numerator,
                                    struct zpx_matrix **denominator,
                                    const struct zpx_matrix *n,
                                    const struct zpx_matrix *d,
                                    const int64_t *shift,
                                    size_t shift_length,
                                    uint32_t flags,
                                    const struct zpx_context *context);

/**
 * The fraction of `zpx_reduce_fraction` as C*(x*I - A)^-1*B plus a polynomial part, with A as small as
 * possible. All but `a` are optional.
 */
enum zpx_status zpx_realize_fraction(struct zpx_matrix **a,
                                     struct zpx_matrix **b,
                                     struct zpx_matrix **c,
                                     struct zpx_matrix **polynomial_part,
                                     const struct zpx_matrix *n,
                                     const struct zpx_matrix *d,
                                     const int64_t *shift,
                                     size_t shift_length,
                                     uint32_t flags,
                                     const struct zpx_context *context);

/**
 * The first `terms` coefficients of `parameters` as C*A^k*B, with A as small as possible. `b` and `c` are
 * optional.
 */
enum zpx_status zpx_realize_markov(struct zpx_matrix **a,
                                   struct zpx_matrix **b,
                                   struct zpx_matrix **c,
                                   const struct zpx_matrix *parameters,
                                   size_t terms,
                                   const struct zpx_context *context);

/**
 * The determinant, as a 1x1 matrix.
 */
enum zpx_status zpx_determinant(struct zpx_matrix **result,
                                const struct zpx_matrix *a,
                                const struct zpx_context *context);

/**
 * The adjugate.
 */
enum zpx_status zpx_adjugate(struct zpx_matrix **result,
                             const struct zpx_matrix *a,
                             const struct zpx_context *context);

/**
 * A^-1 = N/d, with d monic and of least degree.
 */
enum zpx_status zpx_inverse(struct zpx_matrix **numerator,
                            struct zpx_matrix **denominator,
                            const struct zpx_matrix *a,
                            const struct zpx_context *context);

/**
 * A*N = d*B, with d monic and of least degree, for A of any shape and rank. Flags: `ZPX_LEFT`.
 */
enum zpx_status zpx_solve(struct zpx_matrix **numerator,
                          struct zpx_matrix **denominator,
                          const struct zpx_matrix *a,
                          const struct zpx_matrix *b,
                          uint32_t flags,
                          const struct zpx_context *context);

/**
 * A U for which U*A is diagonal, and that `diagonal` as one row, which is optional. A must be nonsingular.
 */
enum zpx_status zpx_diagonalize(struct zpx_matrix **transform,
                                struct zpx_matrix **diagonal,
                                const struct zpx_matrix *a,
                                const struct zpx_context *context);

/**
 * A constant A as L*S*P: L is unit lower triangular, the nonzero rows of S are upper triangular, and P is
 * a permutation matrix. `l` and `p` are optional.
 */
enum zpx_status zpx_lsp(struct zpx_matrix **l,
                        struct zpx_matrix **s,
                        struct zpx_matrix **p,
                        const struct zpx_matrix *a,
                        const struct zpx_context *context);

/**
 * Imports a matrix whose entries, row by row, each have `length` coefficients from the constant term
 * up. They are taken modulo the prime `modulus`.
 */
enum zpx_status zpx_matrix_from_dense(struct zpx_matrix **result,
                                      uint64_t modulus,
                                      size_t rows,
                                      size_t cols,
                                      size_t length,
                                      const uint64_t *coefficients);

/**
 * As `zpx_matrix_from_dense`, over any field. Over GF(p^k) with k > 1, a coefficient of p^k or more is
 * refused.
 */
enum zpx_status zpx_matrix_from_dense_over(struct zpx_matrix **result,
                                           const struct zpx_field *field,
                                           size_t rows,
                                           size_t cols,
                                           size_t length,
                                           const uint64_t *coefficients);

/**
 * Imports a matrix whose entry k, counted row by row, has the `lengths[k]` coefficients at `entries[k]`.
 */
enum zpx_status zpx_matrix_from_entries(struct zpx_matrix **result,
                                        uint64_t modulus,
                                        size_t rows,
                                        size_t cols,
                                        const size_t *lengths,
                                        const uint64_t *const *entries);

/**
 * As `zpx_matrix_from_entries`, with coefficients as `zpx_matrix_from_dense_over` takes them.
 */
enum zpx_status zpx_matrix_from_entries_over(struct zpx_matrix **result,
                                             const struct zpx_field *field,
                                             size_t rows,
                                             size_t cols,
                                             const size_t *lengths,
                                             const uint64_t *const *entries);

/**
 * Reads a matrix in any form that the zpx command reads, such as "[[x^2 + 1, 3], [0, x]]". The
 * `modulus` may be 0 if the text states one.
 */
enum zpx_status zpx_matrix_parse(struct zpx_matrix **result, uint64_t modulus, const char *source);

/**
 * As `zpx_matrix_parse`, by the rules of the `system` that wrote the text, such as "singular". If
 * that is null, it is detected.
 */
enum zpx_status zpx_matrix_parse_from(struct zpx_matrix **result,
                                      uint64_t modulus,
                                      const char *source,
                                      const char *system);

/**
 * As `zpx_matrix_parse_from`, over any field, as in "[[(a^2 + 1)*x + a]]". The `field` may be null if the
 * text states one.
 */
enum zpx_status zpx_matrix_parse_over(struct zpx_matrix **result,
                                      const struct zpx_field *field,
                                      const char *source,
                                      const char *system);

/**
 * Makes a matrix whose entries have `length` random coefficients, the same for the same `seed`.
 */
enum zpx_status zpx_matrix_random(struct zpx_matrix **result,
                                  uint64_t modulus,
                                  size_t rows,
                                  size_t cols,
                                  size_t length,
                                  uint64_t seed);

/**
 * As `zpx_matrix_random`, over any field.
 */
enum zpx_status zpx_matrix_random_over(struct zpx_matrix **result,
                                       const struct zpx_field *field,
                                       size_t rows,
                                       size_t cols,
                                       size_t length,
                                       uint64_t seed);

/**
 * Frees a matrix. Null is allowed.
 */
void zpx_matrix_free(struct zpx_matrix *a);

/**
 * Gives the modulus, the shape, and the length of the longest entry. Each output is optional. Over
 * GF(p^k) the modulus is p; see `zpx_matrix_field`.
 */
enum zpx_status zpx_matrix_info(uint64_t *modulus,
                                size_t *rows,
                                size_t *cols,
                                size_t *length,
                                const struct zpx_matrix *a);

/**
 * Gives the field of a matrix. It goes to `zpx_field_free`.
 */
enum zpx_status zpx_matrix_field(struct zpx_field **result, const struct zpx_matrix *a);

/**
 * Gives the length of each entry, row by row: its degree plus one, or 0 for zero.
 */
enum zpx_status zpx_matrix_lengths(size_t *lengths, const struct zpx_matrix *a);

/**
 * Exports `length` coefficients per entry, as `zpx_matrix_from_dense` takes them. Fails if an entry is
 * longer.
 */
enum zpx_status zpx_matrix_to_dense(uint64_t *coefficients,
                                    size_t length,
                                    const struct zpx_matrix *a);

/**
 * Exports entry k into the `lengths[k]` words at `entries[k]`, with zeros after its coefficients. Fails
 * if an entry is longer.
 */
enum zpx_status zpx_matrix_to_entries(uint64_t *const *entries,
                                      const size_t *lengths,
                                      const struct zpx_matrix *a);

/**
 * Writes a matrix as text that `zpx_matrix_parse` reads. The text goes to `zpx_string_free`.
 */
enum zpx_status zpx_matrix_to_string(char **result, const struct zpx_matrix *a);

/**
 * Frees a string that a function gave. Null is allowed.
 */
void zpx_string_free(char *string);

/**
 * Gives 1 if the fields, the shapes and the entries are equal, and else 0.
 */
enum zpx_status zpx_matrix_equal(int *is_equal,
                                 const struct zpx_matrix *a,
                                 const struct zpx_matrix *b);

/**
 * Draws the degrees as SVG, with the pivots of the rows marked. The text goes to `zpx_string_free`. Flags:
 * `ZPX_COLUMNS`.
 */
enum zpx_status zpx_matrix_to_svg(char **result,
                                  const struct zpx_matrix *a,
                                  const int64_t *shift,
                                  size_t shift_length,
                                  uint32_t flags);

/**
 * Imports a matrix modulo 2 whose entries, row by row, each have `length` coefficients in
 * (`length` + 7) / 8 bytes, from the constant term up. The first of a byte is its highest bit, as with
 * NumPy's `packbits`. Bits after the end of an entry must be zero. Flags: `ZPX_LOW_BIT_FIRST`.
 */
enum zpx_status zpx_matrix_from_packed(struct zpx_matrix **result,
                                       size_t rows,
                                       size_t cols,
                                       size_t length,
                                       const uint8_t *bytes,
                                       uint32_t flags);

/**
 * Exports `length` coefficients per entry, as `zpx_matrix_from_packed` takes them. Fails if an entry is
 * longer, or the field is not GF(2). Flags: `ZPX_LOW_BIT_FIRST`.
 */
enum zpx_status zpx_matrix_to_packed(uint8_t *bytes,
                                     size_t length,
                                     const struct zpx_matrix *a,
                                     uint32_t flags);

/**
 * Imports a matrix over Q. Entry k, counted row by row, is 1 + `lengths[k]` integers: a denominator, and then the
 * numerators from the constant term up. Each integer in turn has an item of `sizes`, which is its number of limbs
 * with its sign, as in GMP. Its limbs are the next ones of `limbs`, in base 2^64 from the lowest up.
 */
enum zpx_status zpx_qmatrix_from_limbs(struct zpx_qmatrix **result,
                                       size_t rows,
                                       size_t cols,
                                       const size_t *lengths,
                                       const int64_t *sizes,
                                       const uint64_t *limbs);

/**
 * Imports a matrix whose entry k has the next `lengths[k]` of the `coefficients`, from the constant term up. Each
 * is decimal, such as "5" or "-3/4".
 */
enum zpx_status zpx_qmatrix_from_strings(struct zpx_qmatrix **result,
                                         size_t rows,
                                         size_t cols,
                                         const size_t *lengths,
                                         const char *const *coefficients);

/**
 * Reads a matrix over Q in any form that the zpx command reads, such as "[[x^2 - 1/2, 3]]". The `system` that wrote
 * it is detected if that is null.
 */
enum zpx_status zpx_qmatrix_parse(struct zpx_qmatrix **result,
                                  const char *source,
                                  const char *system);

/**
 * Frees a matrix over Q. Null is allowed.
 */
void zpx_qmatrix_free(struct zpx_qmatrix *a);

/**
 * Gives the shape, and the numbers of sizes and of limbs that `zpx_qmatrix_to_limbs` writes. Each output is optional.
 */
enum zpx_status zpx_qmatrix_info(size_t *rows,
                                 size_t *cols,
                                 size_t *sizes,
                                 size_t *limbs,
                                 const struct zpx_qmatrix *a);

/**
 * Exports as `zpx_qmatrix_from_limbs` imports. Each denominator is the least positive one, so it is 1 for integers.
 * `sizes` and `limbs` are optional.
 */
enum zpx_status zpx_qmatrix_to_limbs(size_t *lengths,
                                     int64_t *sizes,
                                     uint64_t *limbs,
                                     const struct zpx_qmatrix *a);

/**
 * Writes the coefficient of x^`degree` in row `i` and column `j`, in lowest terms, such as "-3/4". The text
 * goes to `zpx_string_free`.
 */
enum zpx_status zpx_qmatrix_coefficient(char **result,
                                        const struct zpx_qmatrix *a,
                                        size_t i,
                                        size_t j,
                                        size_t degree);

/**
 * Writes a matrix as text that `zpx_qmatrix_parse` reads. The text goes to `zpx_string_free`.
 */
enum zpx_status zpx_qmatrix_to_string(char **result, const struct zpx_qmatrix *a);

/**
 * Gives 1 if the shapes and the entries are equal, and else 0.
 */
enum zpx_status zpx_qmatrix_equal(int *is_equal,
                                  const struct zpx_qmatrix *a,
                                  const struct zpx_qmatrix *b);

/**
 * Makes a matrix whose entries have `length` random integer coefficients of up to so many `bits`, the same
 * for the same seed.
 */
enum zpx_status zpx_qmatrix_random(struct zpx_qmatrix **result,
                                   size_t rows,
                                   size_t cols,
                                   size_t length,
                                   size_t bits,
                                   uint64_t seed);

/**
 * `zpx_matrix_to_svg` over Q.
 */
enum zpx_status zpx_qmatrix_to_svg(char **result,
                                   const struct zpx_qmatrix *a,
                                   const int64_t *shift,
                                   size_t shift_length,
                                   uint32_t flags);

/**
 * `zpx_mul` over Q.
 */
enum zpx_status zpx_q_mul(struct zpx_qmatrix **result,
                          const struct zpx_qmatrix *a,
                          const struct zpx_qmatrix *b,
                          const struct zpx_context *context);

/**
 * `zpx_mul_poly` over Q.
 */
enum zpx_status zpx_q_mul_poly(struct zpx_qmatrix **result,
                               const struct zpx_qmatrix *a,
                               const struct zpx_qmatrix *f,
                               const struct zpx_context *context);

/**
 * `zpx_determinant` over Q.
 */
enum zpx_status zpx_q_determinant(struct zpx_qmatrix **result,
                                  const struct zpx_qmatrix *a,
                                  const struct zpx_context *context);

/**
 * `zpx_rank` over Q.
 */
enum zpx_status zpx_q_rank(size_t *rank,
                           const struct zpx_qmatrix *a,
                           const struct zpx_context *context);

/**
 * `zpx_adjugate` over Q.
 */
enum zpx_status zpx_q_adjugate(struct zpx_qmatrix **result,
                               const struct zpx_qmatrix *a,
                               const struct zpx_context *context);

/**
 * `zpx_inverse` over Q.
 */
enum zpx_status zpx_q_inverse(struct zpx_qmatrix **numerator,
                              struct zpx_qmatrix **denominator,
                              const struct zpx_qmatrix *a,
                              const struct zpx_context *context);

/**
 * `zpx_solve` over Q.
 */
enum zpx_status zpx_q_solve(struct zpx_qmatrix **numerator,
                            struct zpx_qmatrix **denominator,
                            const struct zpx_qmatrix *a,
                            const struct zpx_qmatrix *b,
                            uint32_t flags,
                            const struct zpx_context *context);

/**
 * `zpx_inverse_series` over Q.
 */
enum zpx_status zpx_q_inverse_series(struct zpx_qmatrix **result,
                                     const struct zpx_qmatrix *a,
                                     size_t order,
                                     const struct zpx_context *context);

/**
 * `zpx_smith` over `Q[x]`, for integers too.
 */
enum zpx_status zpx_q_smith(struct zpx_qmatrix **factors,
                            struct zpx_qmatrix **left,
                            struct zpx_qmatrix **right,
                            const struct zpx_qmatrix *a,
                            const struct zpx_context *context);

/**
 * `zpx_charpoly` over Q.
 */
enum zpx_status zpx_q_charpoly(struct zpx_qmatrix **result,
                               const struct zpx_qmatrix *a,
                               const struct zpx_context *context);

/**
 * `zpx_minpoly` over Q.
 */
enum zpx_status zpx_q_minpoly(struct zpx_qmatrix **result,
                              const struct zpx_qmatrix *a,
                              const struct zpx_context *context);

/**
 * `zpx_invariants` over Q.
 */
enum zpx_status zpx_q_invariants(struct zpx_qmatrix **factors,
                                 struct zpx_qmatrix **form,
                                 struct zpx_qmatrix **transform,
                                 const struct zpx_qmatrix *a,
                                 const struct zpx_context *context);

/**
 * `zpx_add` over Q.
 */
enum zpx_status zpx_q_add(struct zpx_qmatrix **result,
                          const struct zpx_qmatrix *a,
                          const struct zpx_qmatrix *b);

/**
 * `zpx_sub` over Q.
 */
enum zpx_status zpx_q_sub(struct zpx_qmatrix **result,
                          const struct zpx_qmatrix *a,
                          const struct zpx_qmatrix *b);

/**
 * `zpx_transpose` over Q.
 */
enum zpx_status zpx_q_transpose(struct zpx_qmatrix **result, const struct zpx_qmatrix *a);

/**
 * `zpx_evaluate` over Q. The point is text, such as "-3/4".
 */
enum zpx_status zpx_q_evaluate(struct zpx_qmatrix **result,
                               const struct zpx_qmatrix *a,
                               const char *point);

/**
 * `zpx_mul_middle` over Q.
 */
enum zpx_status zpx_q_mul_middle(struct zpx_qmatrix **result,
                                 const struct zpx_qmatrix *a,
                                 const struct zpx_qmatrix *b,
                                 size_t start,
                                 size_t end,
                                 const struct zpx_context *context);

/**
 * `zpx_divide` over Q.
 */
enum zpx_status zpx_q_divide(struct zpx_qmatrix **quotient,
                             struct zpx_qmatrix **remainder,
                             const struct zpx_qmatrix *a,
                             const struct zpx_qmatrix *b,
                             uint32_t flags,
                             const struct zpx_context *context);

/**
 * `zpx_solve_series` over Q.
 */
enum zpx_status zpx_q_solve_series(struct zpx_qmatrix **result,
                                   const struct zpx_qmatrix *a,
                                   const struct zpx_qmatrix *b,
                                   size_t start,
                                   size_t order,
                                   uint32_t flags,
                                   const struct zpx_context *context);

/**
 * `zpx_derivative` over Q.
 */
enum zpx_status zpx_q_derivative(struct zpx_qmatrix **result,
                                 const struct zpx_qmatrix *a,
                                 const struct zpx_context *context);

/**
 * `zpx_approximant_basis` over Q. It is always in Popov form.
 */
enum zpx_status zpx_q_approximant_basis(struct zpx_qmatrix **basis,
                                        const struct zpx_qmatrix *f,
                                        const size_t *orders,
                                        size_t orders_length,
                                        const int64_t *shift,
                                        size_t shift_length,
                                        uint32_t flags,
                                        const struct zpx_context *context);

/**
 * `zpx_kernel_basis` over Q. It is always in Popov form.
 */
enum zpx_status zpx_q_kernel_basis(struct zpx_qmatrix **basis,
                                   const struct zpx_qmatrix *f,
                                   const int64_t *shift,
                                   size_t shift_length,
                                   uint32_t flags,
                                   const struct zpx_context *context);

/**
 * `zpx_gcd` over Q.
 */
enum zpx_status zpx_q_gcd(struct zpx_qmatrix **divisor,
                          const struct zpx_qmatrix *a,
                          const struct zpx_qmatrix *b,
                          const int64_t *shift,
                          size_t shift_length,
                          uint32_t flags,
                          const struct zpx_context *context);

/**
 * `zpx_popov` over `Q[x]`, for integers too.
 */
enum zpx_status zpx_q_popov(struct zpx_qmatrix **form,
                            struct zpx_qmatrix **transform,
                            const struct zpx_qmatrix *a,
                            const int64_t *shift,
                            size_t shift_length,
                            uint32_t flags,
                            const struct zpx_context *context);

/**
 * `zpx_hermite` over `Q[x]`, for integers too.
 */
enum zpx_status zpx_q_hermite(struct zpx_qmatrix **form,
                              struct zpx_qmatrix **transform,
                              const struct zpx_qmatrix *a,
                              uint32_t flags,
                              const struct zpx_context *context);

/**
 * `zpx_extended_gcd` over Q.
 */
enum zpx_status zpx_q_extended_gcd(struct zpx_qmatrix **divisor,
                                   struct zpx_qmatrix **cofactor_a,
                                   struct zpx_qmatrix **cofactor_b,
                                   struct zpx_qmatrix **transform_a,
                                   struct zpx_qmatrix **transform_b,
                                   const struct zpx_qmatrix *a,
                                   const struct zpx_qmatrix *b,
                                   const int64_t *shift,
                                   size_t shift_length,
                                   uint32_t flags,
                                   const struct zpx_context *context);

/**
 * `zpx_reduce_modulo` over Q.
 */
enum zpx_status zpx_q_reduce_modulo(struct zpx_qmatrix **remainder,
                                    struct zpx_qmatrix **quotient,
                                    const struct zpx_qmatrix *a,
                                    const struct zpx_qmatrix *b,
                                    const int64_t *shift,
                                    size_t shift_length,
                                    uint32_t flags,
                                    const struct zpx_context *context);

/**
 * `zpx_relation_basis` over Q. It is always in Popov form.
 */
enum zpx_status zpx_q_relation_basis(struct zpx_qmatrix **basis,
                                     const struct zpx_qmatrix *f,
                                     const struct zpx_qmatrix *m,
                                     const int64_t *shift,
                                     size_t shift_length,
                                     uint32_t flags,
                                     const struct zpx_context *context);

/**
 * `zpx_interpolant_basis` over Q. It is always in Popov form. The points are text, such as "-3/4".
 */
enum zpx_status zpx_q_interpolant_basis(struct zpx_qmatrix **basis,
                                        const struct zpx_qmatrix *f,
                                        const char *const *points,
                                        const size_t *counts,
                                        size_t counts_length,
                                        const int64_t *shift,
                                        size_t shift_length,
                                        uint32_t flags,
                                        const struct zpx_context *context);

/**
 * `zpx_completion` over Q.
 */
enum zpx_status zpx_q_completion(struct zpx_qmatrix **rows,
                                 const struct zpx_qmatrix *a,
                                 uint32_t flags,
                                 const struct zpx_context *context);

/**
 * The characteristic polynomial of a constant matrix.
 */
enum zpx_status zpx_charpoly(struct zpx_matrix **result,
                             const struct zpx_matrix *a,
                             const struct zpx_context *context);

/**
 * The minimal polynomial of a constant matrix.
 */
enum zpx_status zpx_minpoly(struct zpx_matrix **result,
                            const struct zpx_matrix *a,
                            const struct zpx_context *context);

/**
 * For a constant A, the invariant factors of x*I - A other than 1, as one row in which each divides the next.
 * The optional `form` is the Frobenius form F, and the optional `transform` an S with S*A = F*S.
 */
enum zpx_status zpx_invariants(struct zpx_matrix **factors,
                               struct zpx_matrix **form,
                               struct zpx_matrix **transform,
                               const struct zpx_matrix *a,
                               const struct zpx_context *context);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* ZPX_H */
