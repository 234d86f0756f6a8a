/* Bad input and NULL arguments give a status and a message, and write nothing. */

#include "check.h"

#include <spq_gmp.h>

static int32_t never_called(const spq_result *result, void *data)
{
    CHECK(result == NULL && data != NULL);
    return 1;
}

static void bad_curves(void)
{
    const int64_t zero[15] = {0};
    spq_curve *valid = test_curve(), *curve = valid;

    FAILS(spq_curve_parse("x^4 + y^4 + $", &curve), SPQ_SYNTAX_ERROR, "position 13");
    CHECK(curve == NULL);
    FAILS(spq_curve_parse("x^4 + \xff", &curve), SPQ_SYNTAX_ERROR, "UTF-8");
    FAILS(spq_curve_parse("x^3 + y^3 + z^3", &curve), SPQ_NOT_QUARTIC, "degree 3");
    FAILS(spq_curve_parse("x^4 + y^4", &curve), SPQ_SINGULAR, "singular");
    FAILS(spq_curve_parse("10^10000 x^4 + y^4 + 1", &curve), SPQ_LIMIT_EXCEEDED, "10000 digits");
    FAILS(spq_curve_from_coefficients(zero, &curve), SPQ_NOT_QUARTIC, "zero");
    spq_curve_free(valid);
}

static void bad_primes_and_ranges(void)
{
    spq_curve *curve = test_curve();
    int64_t trace = 77;

    FAILS(spq_trace(curve, 8233, NULL, &trace), SPQ_BAD_PRIME, "8233");
    FAILS(spq_trace(curve, 91, NULL, &trace), SPQ_NOT_PRIME, "91");
    FAILS(spq_trace(curve, 0, NULL, &trace), SPQ_NOT_PRIME, "0");
    FAILS(spq_trace(curve, UINT64_MAX, NULL, &trace), SPQ_LIMIT_EXCEEDED, "2^44");
    CHECK(trace == 77);
    FAILS(spq_range(curve, 9, 3, SPQ_WANT_TRACE, NULL, never_called, NULL), SPQ_INVALID_ARGUMENT, "reversed");
    FAILS(spq_range(curve, 3, 9, 0, NULL, never_called, NULL), SPQ_INVALID_ARGUMENT, "asked for");
    FAILS(spq_range(curve, 3, 9, 1u << 30, NULL, never_called, NULL), SPQ_INVALID_ARGUMENT, "asked for");
    spq_curve_free(curve);
}

static void bad_options(void)
{
    spq_options *options;

    OK(spq_options_new(&options));
    FAILS(spq_options_set_recurrence(options, 99), SPQ_INVALID_ARGUMENT, "99");
    FAILS(spq_options_set_method(options, -1), SPQ_INVALID_ARGUMENT, "method");
    FAILS(spq_options_set_kernel(options, 99), SPQ_INVALID_ARGUMENT, "kernel");
    FAILS(spq_options_set_threads(options, 5000), SPQ_LIMIT_EXCEEDED, "1024");
    FAILS(spq_options_set_memory(options, 1000), SPQ_LIMIT_EXCEEDED, "16 MB");
    FAILS(spq_options_set_prime_mask(options, 2, 4), SPQ_INVALID_ARGUMENT, "mask");
    FAILS(spq_options_set_prime_mask(options, 1, 0), SPQ_INVALID_ARGUMENT, "mask");
    OK(spq_options_set_kernel(options, SPQ_KERNEL_PORTABLE));
    spq_options_free(options);
}

#define REFUSES_NULL(call) FAILS(call, SPQ_INVALID_ARGUMENT, "NULL")

static void null_arguments(void)
{
    spq_curve *curve = test_curve(), *out;
    spq_iterator *iterator;
    const spq_result *result;
    int64_t values[15] = {1};
    uint64_t matrix[9];

    REFUSES_NULL(spq_curve_parse(NULL, &out));
    REFUSES_NULL(spq_curve_parse(CURVE_TEXT, NULL));
    REFUSES_NULL(spq_curve_from_coefficients(NULL, &out));
    REFUSES_NULL(spq_curve_from_coefficients(values, NULL));
    REFUSES_NULL(spq_curve_from_mpz(NULL, &out));
    REFUSES_NULL(spq_curve_discriminant_mpz(curve, NULL));
    REFUSES_NULL(spq_trace(NULL, 5, NULL, values));
    REFUSES_NULL(spq_trace(curve, 5, NULL, NULL));
    REFUSES_NULL(spq_cartier_manin(NULL, 5, NULL, matrix));
    REFUSES_NULL(spq_cartier_manin(curve, 5, NULL, NULL));
    REFUSES_NULL(spq_lpoly_mod_p(curve, 5, NULL, NULL));
    REFUSES_NULL(spq_lpoly(curve, 5, NULL, NULL));
    REFUSES_NULL(spq_p_rank(curve, 5, NULL, NULL));
    REFUSES_NULL(spq_count_points(curve, 5, 1, NULL, NULL));
    REFUSES_NULL(spq_range(NULL, 2, 9, SPQ_WANT_TRACE, NULL, never_called, NULL));
    REFUSES_NULL(spq_range(curve, 2, 9, SPQ_WANT_TRACE, NULL, NULL, NULL));
    REFUSES_NULL(spq_iterator_new(NULL, 2, 9, SPQ_WANT_TRACE, NULL, &iterator));
    REFUSES_NULL(spq_iterator_new(curve, 2, 9, SPQ_WANT_TRACE, NULL, NULL));
    REFUSES_NULL(spq_iterator_next(NULL, &result));
    REFUSES_NULL(spq_options_new(NULL));
    REFUSES_NULL(spq_options_set_threads(NULL, 1));
    REFUSES_NULL(spq_options_set_progress(NULL, NULL, NULL));
    CHECK(spq_curve_equation(NULL) == NULL && spq_curve_discriminant(NULL) == NULL);
    spq_curve_free(NULL);
    spq_options_free(NULL);
    spq_options_cancel(NULL, 1);
    spq_iterator_free(NULL);
    spq_curve_free(curve);
}

int main(void)
{
    bad_curves();
    bad_primes_and_ranges();
    bad_options();
    null_arguments();
    return 0;
}
