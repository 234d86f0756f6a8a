/* What the C tests share: assertions, and a count of points that owes nothing to the library. */

#ifndef CHECK_H
#define CHECK_H

#include <spq.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                                                   \
    do {                                                                                                   \
        if (!(condition)) {                                                                                \
            fprintf(stderr, "%s:%d: failed: %s (%s)\n", __FILE__, __LINE__, #condition, spq_last_error()); \
            exit(1);                                                                                       \
        }                                                                                                  \
    } while (0)

#define OK(call) CHECK((call) == SPQ_OK)

/* The call fails with this status, and its message has this text in it. */
#define FAILS(call, status, text) CHECK((call) == (status) && strstr(spq_last_error(), (text)) != NULL)

/* A curve whose only bad prime is 8233. */
#define CURVE_TEXT "x^3*z - x^2*y^2 + 2*x^2*y*z - x^2*z^2 - x*y^3 + 2*x*y^2*z - y*z^3"

static inline int vanishes(int64_t x, int64_t y, int64_t z, int64_t p)
{
    return (x * x * (x * z - y * y + 2 * y * z - z * z) + x * y * y * (2 * z - y) - y * z * z * z) % p == 0;
}

/* Its a_p, by trying every point of the plane. */
static inline int64_t counted_trace(uint64_t prime)
{
    int64_t p = (int64_t)prime, points = vanishes(1, 0, 0, p);
    for (int64_t x = 0; x < p; x++) {
        points += vanishes(x, 1, 0, p);
        for (int64_t y = 0; y < p; y++)
            points += vanishes(x, y, 1, p);
    }
    return p + 1 - points;
}

static inline spq_curve *test_curve(void)
{
    spq_curve *curve;
    OK(spq_curve_parse(CURVE_TEXT, &curve));
    return curve;
}

static inline spq_options *threaded_forest(void)
{
    spq_options *options;
    OK(spq_options_new(&options));
    OK(spq_options_set_threads(options, 2));
    OK(spq_options_set_method(options, SPQ_METHOD_FOREST));
    return options;
}

#endif
