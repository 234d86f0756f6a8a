/* Counts over any finite field, coefficients, and results in arrays. */

#include "check.h"

int main(void)
{
    spq_curve *fermat, *curve = test_curve();
    spq_integers *integers;
    spq_iterator *iterator;
    spq_result results[3];
    uint64_t count;

    /* Over F_(9^k) the Fermat quartic has 9^k + 1 - 6(-3)^k points. */
    OK(spq_curve_parse("x^4/2 + y^4/2 + 1/2", &fermat));
    OK(spq_points_over(fermat, "109418989131512359209", NULL, &integers));
    CHECK(strcmp(spq_integers_get(integers, 0), "109418989194274478428") == 0);
    spq_integers_free(integers);
    FAILS(spq_points_over(fermat, "8", NULL, &integers), SPQ_BAD_PRIME, "bad prime");
    FAILS(spq_points_over(fermat, "36", NULL, &integers), SPQ_NOT_PRIME, "power");
    OK(spq_curve_coefficients(fermat, &integers));
    CHECK(spq_integers_count(integers) == 15 && strcmp(spq_integers_get(integers, 10), "1") == 0);
    spq_integers_free(integers);

    OK(spq_iterator_new(curve, 0, 11, SPQ_WANT_TRACE, NULL, &iterator));
    FAILS(spq_iterator_fill(iterator, results, 0, 3, &count), SPQ_INVALID_ARGUMENT, "size");
    OK(spq_iterator_fill(iterator, results, sizeof *results, 3, &count));
    CHECK(count == 3 && results[2].p == 5 && results[1].trace == counted_trace(3));
    CHECK(spq_iterator_fill(iterator, results, sizeof *results, 3, &count) == SPQ_END);
    CHECK(count == 2 && results[1].trace == counted_trace(11));
    spq_iterator_free(iterator);
    spq_curve_free(fermat);
    spq_curve_free(curve);
    return 0;
}
