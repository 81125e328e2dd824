/* What the library leaves alone in its host, on Linux with the GNU C library. Each check runs in a
 * process of its own that has not used zpx before. */

#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include <zpx.h>

#define REQUIRE(condition) \
    ((condition) ? (void)0 : (printf("line %d: %s (%s)\n", __LINE__, #condition, zpx_error_message()), exit(1)))
#define OK(call) REQUIRE((call) == ZPX_OK)

static atomic_int refuses_threads, refusals;

/* Stands in front of the C library's, to play a system that has no more threads. */
int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *data) {
    if (refuses_threads) {
        refusals++;
        return EAGAIN;
    }
    __typeof__(pthread_create) *next = dlsym(RTLD_NEXT, "pthread_create");
    return next(thread, attributes, run, data);
}

static zpx_context *with_threads(size_t threads) {
    zpx_context *context = NULL;
    OK(zpx_context_new(&context));
    OK(zpx_context_set_threads(context, threads));
    return context;
}

static void square(size_t n, size_t length, const zpx_context *context) {
    zpx_matrix *a = NULL, *product = NULL;
    OK(zpx_matrix_random(&a, 998244353, n, n, length, 1));
    OK(zpx_mul(&product, a, a, context));
    zpx_matrix_free(a), zpx_matrix_free(product);
}

static int exits_well(pid_t child) {
    int status = -1;
    return waitpid(child, &status, 0) == child && status == 0;
}

/* Calls `check` on each other thread, and returns their number. */
static int each_helper(void (*check)(pid_t)) {
    DIR *tasks = opendir("/proc/self/task");
    int count = 0;
    for (struct dirent *task; (task = readdir(tasks));) {
        pid_t id = atoi(task->d_name);
        if (id && id != getpid()) check(id), count++;
    }
    return closedir(tasks), count;
}

static void floating_point_environment(void) {
    enum { N = 192 };
    static uint64_t entries[N * N];
    const int modes[] = {FE_DOWNWARD, FE_TOWARDZERO, FE_UPWARD, FE_TONEAREST};
    for (size_t k = 0; k < 4; k++) {
        REQUIRE(!fesetround(modes[k]) && !feclearexcept(FE_ALL_EXCEPT));
        feenableexcept(FE_ALL_EXCEPT);
        int traps = fegetexcept();
        zpx_matrix *a = NULL, *inverse = NULL, *product = NULL;
        zpx_context *context = with_threads(2);
        OK(zpx_matrix_random(&a, 8388593, N, N, 1, k));
        OK(zpx_inverse_series(&inverse, a, 1, context));
        OK(zpx_mul(&product, a, inverse, context));
        OK(zpx_matrix_to_dense(entries, 1, product));
        for (size_t index = 0; index < N * N; index++) REQUIRE(entries[index] == (index % (N + 1) == 0));
        REQUIRE(fegetround() == modes[k] && fegetexcept() == traps && !fetestexcept(FE_ALL_EXCEPT));
    }
}

static void allocator_thresholds(void) {
    square(32, 2048, NULL), square(400, 2, NULL);
    /* A block gets a mapping of its own, which `free` returns, unless the threshold has moved. */
    size_t before = mallinfo2().hblks;
    void *volatile block = malloc(512 << 10);
    REQUIRE(block && mallinfo2().hblks == before + 1);
}

static void huge_page_advice(void) {
    mallopt(M_MMAP_THRESHOLD, 32 << 20), mallopt(M_TRIM_THRESHOLD, 1 << 30);
    square(32, 2048, NULL);
    FILE *maps = fopen("/proc/self/smaps", "r");
    char line[512];
    int is_heap = 0, heaps = 0;
    while (fgets(line, sizeof line, maps)) {
        if (strstr(line, "[heap]")) is_heap = 1, heaps++;
        if (strncmp(line, "VmFlags:", 8)) continue;
        REQUIRE(!is_heap || !strstr(line, " hg"));
        is_heap = 0;
    }
    REQUIRE(heaps > 0);
}

static void *read_and_reduce(void *unused) {
    char text[410] = "[[";
    memset(text + 2, '(', 200), text[202] = 'x', memset(text + 203, ')', 200), strcpy(text + 403, "]]");
    zpx_matrix *a = NULL, *form = NULL;
    OK(zpx_matrix_parse(&a, 97, text));
    OK(zpx_matrix_random(&a, 18446744073709551557u, 24, 24, 40, 1));
    OK(zpx_hermite(&form, NULL, a, 0, NULL));
    return unused;
}

static void small_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    REQUIRE(!pthread_attr_init(&attributes) && !pthread_attr_setstacksize(&attributes, 128 << 10));
    REQUIRE(!pthread_create(&thread, &attributes, read_and_reduce, NULL) && !pthread_join(thread, NULL));
}

static cpu_set_t all_cores;

static void has_all_cores(pid_t thread) {
    cpu_set_t cores;
    REQUIRE(!sched_getaffinity(thread, sizeof cores, &cores) && CPU_EQUAL(&cores, &all_cores));
}

static void first_caller_on_one_core(void) {
    cpu_set_t one;
    REQUIRE(!sched_getaffinity(0, sizeof all_cores, &all_cores));
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    REQUIRE(!sched_setaffinity(0, sizeof one, &one));
    square(32, 256, NULL);
    REQUIRE(each_helper(has_all_cores) == 0);
    zpx_context *two = with_threads(2);
    square(32, 256, two);
    REQUIRE(!sched_setaffinity(0, sizeof all_cores, &all_cores) && !usleep(5000));
    square(32, 256, two), square(32, 256, NULL);
    REQUIRE(each_helper(has_all_cores) > (CPU_COUNT(&all_cores) > 1));
}

static void blocks_signals(pid_t thread) {
    char line[256];
    unsigned long long mask = 0;
    snprintf(line, sizeof line, "/proc/self/task/%d/status", thread);
    FILE *status = fopen(line, "r");
    while (fgets(line, sizeof line, status)) sscanf(line, "SigBlk: %llx", &mask);
    const int signals[] = {SIGINT, SIGTERM, SIGALRM, SIGUSR1, SIGCHLD, SIGPROF};
    for (size_t k = 0; k < 6; k++) REQUIRE(mask >> (signals[k] - 1) & 1);
}

static void signals_go_to_the_host(void) {
    sigset_t mask;
    sigemptyset(&mask), sigprocmask(SIG_SETMASK, &mask, NULL);
    square(32, 256, with_threads(3));
    REQUIRE(each_helper(blocks_signals) == 2);
    REQUIRE(!sigprocmask(SIG_SETMASK, NULL, &mask) && !sigismember(&mask, SIGINT));
}

static void refused_threads(void) {
    zpx_context *context = with_threads(4);
    refuses_threads = 1;
    for (int job = 0; job < 20; job++) square(32, 256, context);
    REQUIRE(refusals == 1);
}

static void *first_use(void *unused) { return square(16, 300, NULL), unused; }

static void fork_during_first_use(void) {
    for (int delay = 0; delay < 1500; delay += 25) {
        pid_t host = fork();
        if (!host) {
            pthread_t thread;
            REQUIRE(!pthread_create(&thread, NULL, first_use, NULL) && !usleep(delay));
            pid_t child = fork();
            if (!child) alarm(20), first_use(NULL), _exit(0);
            _exit(!exits_well(child));
        }
        REQUIRE(exits_well(host));
    }
}

int main(void) {
#define CASE(name) {#name, name}
    const struct {
        const char *name;
        void (*run)(void);
    } cases[] = {CASE(floating_point_environment), CASE(allocator_thresholds), CASE(huge_page_advice),
                 CASE(small_stack), CASE(first_caller_on_one_core), CASE(signals_go_to_the_host),
                 CASE(refused_threads), CASE(fork_during_first_use)};
    int passed = 0, failed = 0;
    setbuf(stdout, NULL), unsetenv("RAYON_NUM_THREADS"), unsetenv("OMP_NUM_THREADS");
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        pid_t child = fork();
        if (!child) cases[k].run(), exit(0);
        if (exits_well(child)) passed++;
        else failed++, printf("%s failed\n", cases[k].name);
    }
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
