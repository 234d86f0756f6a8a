/* Ranges by callback and by iterator: order, bad primes, stopping, cancelling and progress. */

#include "check.h"

#include <pthread.h>

struct seen {
    uint64_t count, last, stop_at;
    double fraction;
    pthread_t thread;
};

static int32_t take(const spq_result *result, void *data)
{
    struct seen *seen = data;
    CHECK(pthread_equal(seen->thread, pthread_self()));
    CHECK(result->p > seen->last && result->good == 1 && result->have == (SPQ_WANT_TRACE | SPQ_WANT_MATRIX));
    CHECK(result->p > 200 || result->trace == counted_trace(result->p));
    CHECK(((int64_t)(result->matrix[0] + result->matrix[4] + result->matrix[8]) - result->trace) % (int64_t)result->p == 0);
    seen->count++;
    seen->last = result->p;
    return result->p == seen->stop_at;
}

static void progress(double fraction, void *data)
{
    struct seen *seen = data;
    CHECK(pthread_equal(seen->thread, pthread_self()));
    CHECK(seen->fraction <= fraction && fraction <= 1);
    seen->fraction = fraction;
}

static int32_t at_second_poll(void *polls)
{
    return ++*(int *)polls >= 2;
}

static void by_callback(const spq_curve *curve, spq_options *options)
{
    const spq_want want = SPQ_WANT_TRACE | SPQ_WANT_MATRIX;
    struct seen all = {0, 0, 0, 0, pthread_self()}, some = {0, 0, 101, 0, pthread_self()};

    OK(spq_options_set_progress(options, progress, &all));
    OK(spq_range(curve, 0, 997, want, options, take, &all));
    CHECK(all.count == 168 && all.last == 997 && all.fraction == 1);
    OK(spq_options_set_progress(options, NULL, NULL));

    CHECK(spq_range(curve, 2, 1000, want, options, take, &some) == SPQ_STOPPED);
    CHECK(some.count == 26 && some.last == 101);
}

static void by_iterator(void)
{
    const uint64_t primes[] = {8231, 8233, 8237};
    spq_curve *curve = test_curve();
    spq_iterator *iterator, *abandoned;
    const spq_result *result;

    OK(spq_iterator_new(curve, 8230, 8240, SPQ_WANT_TRACE, NULL, &iterator));
    OK(spq_iterator_new(curve, 2, 500, SPQ_WANT_MATRIX, NULL, &abandoned));
    spq_curve_free(curve);
    for (int i = 0; i < 3; i++) {
        OK(spq_iterator_next(iterator, &result));
        CHECK(result->p == primes[i] && result->good == (i != 1) && result->have == (i != 1 ? SPQ_WANT_TRACE : 0));
    }
    CHECK(spq_iterator_next(iterator, &result) == SPQ_END && result == NULL);
    CHECK(spq_iterator_next(iterator, &result) == SPQ_END);
    OK(spq_iterator_next(abandoned, &result));
    spq_iterator_free(iterator);
    spq_iterator_free(abandoned);
}

static void cancelling(const spq_curve *curve, spq_options *options)
{
    spq_iterator *iterator;
    const spq_result *result;
    int64_t trace;
    int polls = 0;

    OK(spq_iterator_new(curve, 2, 500, SPQ_WANT_TRACE, options, &iterator));
    spq_options_cancel(options, 1);
    FAILS(spq_iterator_next(iterator, &result), SPQ_CANCELLED, "cancelled");
    spq_options_cancel(options, 0);
    FAILS(spq_iterator_next(iterator, &result), SPQ_CANCELLED, "cancelled");
    spq_iterator_free(iterator);
    OK(spq_trace(curve, 211, options, &trace));
    CHECK(trace == counted_trace(211));

    /* Left alone, this walk would take days. */
    OK(spq_options_set_method(options, SPQ_METHOD_LINEAR));
    OK(spq_options_set_cancel(options, at_second_poll, &polls));
    FAILS(spq_trace(curve, (UINT64_C(1) << 44) - 17, options, &trace), SPQ_CANCELLED, "cancelled");
}

int main(void)
{
    spq_curve *curve = test_curve();
    spq_options *options = threaded_forest();

    by_callback(curve, options);
    by_iterator();
    cancelling(curve, options);
    spq_options_free(options);
    spq_curve_free(curve);
    return 0;
}
