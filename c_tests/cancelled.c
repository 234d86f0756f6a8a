/* A host that ends its threads with pthread_cancel, as PARI does, and one that cancels during a setter. */

#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <pthread.h>
#include <semaphore.h>
#include <time.h>

static spq_curve *curve;
static spq_options *options;
static sem_t inside, cancel_sent;

/* Waits, inside the library and at a point of cancellation, until the cancel has been sent. */
static int32_t wait_for_the_cancel(const spq_result *result, void *results)
{
    if (++*(int *)results == 1) {
        sem_post(&inside);
        while (sem_wait(&cancel_sent) != 0) {
        }
    }
    CHECK(result->trace == counted_trace(result->p));
    return 0;
}

struct worker {
    int type, results;
};

static void *work(void *data)
{
    struct worker *worker = data;
    pthread_setcanceltype(worker->type, NULL);
    spq_range(curve, 150, 200, SPQ_WANT_TRACE, options, wait_for_the_cancel, &worker->results);
    pthread_testcancel();
    return NULL;
}

static void a_cancel_waits_for_the_end_of_the_call(int type)
{
    struct worker worker = {type, 0};
    pthread_t thread;
    void *outcome;

    CHECK(pthread_create(&thread, NULL, work, &worker) == 0);
    CHECK(sem_wait(&inside) == 0 && pthread_cancel(thread) == 0 && sem_post(&cancel_sent) == 0);
    CHECK(pthread_join(thread, &outcome) == 0);
    /* An asynchronous cancel acts as the library returns, and the C library need not record that in the outcome. */
    CHECK(worker.results == 11 && (outcome == PTHREAD_CANCELED || type == PTHREAD_CANCEL_ASYNCHRONOUS));
}

static void *call_for_ever(void *unused)
{
    int64_t trace;
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    for (;;) {
        spq_trace(curve, 4, NULL, &trace);
        spq_last_error();
        spq_options_free(NULL);
    }
    return unused;
}

static void a_cancel_may_come_at_any_instruction(void)
{
    for (long round = 0; round < 200; round++) {
        const struct timespec pause = {0, 1000 * round};
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, call_for_ever, NULL) == 0);
        nanosleep(&pause, NULL);
        CHECK(pthread_cancel(thread) == 0 && pthread_join(thread, NULL) == 0);
    }
}

static void *set_options(void *unused)
{
    for (uint32_t i = 0; i < 20000; i++)
        OK(spq_options_set_threads(options, 1 + i % 2));
    return unused;
}

static void no_cancel_is_lost_to_a_setter(void)
{
    pthread_t thread;
    int64_t trace;

    CHECK(pthread_create(&thread, NULL, set_options, NULL) == 0);
    for (int i = 0; i <= 20001; i++)
        spq_options_cancel(options, i % 2);
    CHECK(pthread_join(thread, NULL) == 0);
    CHECK(spq_trace(curve, 211, options, &trace) == SPQ_CANCELLED);
}

int main(void)
{
    const int is_under_valgrind = getenv("LD_PRELOAD") && strstr(getenv("LD_PRELOAD"), "valgrind");
    curve = test_curve();
    options = threaded_forest();
    CHECK(sem_init(&inside, 0, 0) == 0 && sem_init(&cancel_sent, 0, 0) == 0);
    a_cancel_waits_for_the_end_of_the_call(PTHREAD_CANCEL_DEFERRED);
    a_cancel_waits_for_the_end_of_the_call(PTHREAD_CANCEL_ASYNCHRONOUS);
    /* Valgrind runs one thread at a time, and may never leave one that does not wait. */
    if (!is_under_valgrind)
        a_cancel_may_come_at_any_instruction();
    no_cancel_is_lost_to_a_setter();
    spq_options_free(options);
    spq_curve_free(curve);
    return 0;
}
