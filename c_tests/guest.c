/* The library in someone else's process: threads that share a curve, fork, signals and the rounding mode. */

#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

static spq_curve *curve;
static spq_options *options;

static void *work(void *data)
{
    uint64_t p = *(uint64_t *)data;
    int64_t trace;

    /* The last error belongs to the thread. */
    CHECK(strcmp(spq_last_error(), "") == 0);
    OK(spq_trace(curve, p, options, &trace));
    CHECK(trace == counted_trace(p));
    return NULL;
}

static void threads_share_a_curve(void)
{
    uint64_t primes[4] = {151, 211, 263, 307};
    pthread_t threads[4];
    int64_t trace;

    FAILS(spq_trace(curve, 4, NULL, &trace), SPQ_NOT_PRIME, "4");
    for (int i = 0; i < 4; i++)
        CHECK(pthread_create(&threads[i], NULL, work, &primes[i]) == 0);
    for (int i = 0; i < 4; i++)
        CHECK(pthread_join(threads[i], NULL) == 0);
}

static void an_iterator_survives_fork(void)
{
    spq_iterator *iterator;
    const spq_result *result;
    int status, count = 0;

    OK(spq_iterator_new(curve, 150, 300, SPQ_WANT_TRACE, options, &iterator));
    OK(spq_iterator_next(iterator, &result));
    pid_t child = fork();
    CHECK(child >= 0);
    for (; spq_iterator_next(iterator, &result) == SPQ_OK; count++)
        CHECK(result->trace == counted_trace(result->p));
    CHECK(count == 26);
    spq_iterator_free(iterator);
    if (child == 0) {
        int64_t trace;
        OK(spq_trace(curve, 311, options, &trace));
        CHECK(trace == counted_trace(311));
    } else {
        CHECK(waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == 0);
    }
}

static void the_process_is_left_as_it_was(void)
{
    const int signals[] = {SIGINT, SIGPIPE, SIGSEGV, SIGBUS};
    struct sigaction action;
    sigset_t blocked;

    CHECK(pthread_sigmask(SIG_BLOCK, NULL, &blocked) == 0 && !sigismember(&blocked, SIGINT));
    for (int i = 0; i < 4; i++) {
        CHECK(sigaction(signals[i], NULL, &action) == 0);
        CHECK(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
    }
}

static void another_rounding_mode_gives_no_wrong_number(void)
{
    int64_t trace;

    CHECK(fesetround(FE_UPWARD) == 0);
    spq_status status = spq_trace(curve, 211, options, &trace);
    CHECK(fesetround(FE_TONEAREST) == 0);
    /* Valgrind always rounds to nearest. */
    CHECK(status == SPQ_OK ? trace == counted_trace(211) : strstr(spq_last_error(), "rounding") != NULL);
}

int main(void)
{
    curve = test_curve();
    options = threaded_forest();
    threads_share_a_curve();
    the_process_is_left_as_it_was();
    another_rounding_mode_gives_no_wrong_number();
    an_iterator_survives_fork();
    spq_options_free(options);
    spq_curve_free(curve);
    return 0;
}
