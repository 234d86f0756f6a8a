/* L-series, hashes and moments. */

#include "check.h"

#include <math.h>

int main(void)
{
    const int64_t expected[8] = {1, -2, -2, 0, 0, 4, -1, 3}, factor[2] = {1, 1};
    spq_curve *curve = test_curve(), *fermat;
    spq_euler_factors *factors;
    spq_hasher *hasher;
    int64_t a[8];
    uint64_t hashes[2], primes;
    double moments[3 * SPQ_MOMENTS], zeros;

    OK(spq_dirichlet(curve, 8, NULL, NULL, a));
    CHECK(memcmp(a, expected, sizeof a) == 0);

    OK(spq_curve_parse("x^4 + y^4 + 1", &fermat));
    OK(spq_dirichlet(fermat, 8, NULL, NULL, a));
    CHECK(a[1] == 0 && a[4] == 6 && a[7] == 0);
    OK(spq_euler_factors_new(&factors));
    FAILS(spq_euler_factors_set(factors, 2, NULL, 2), SPQ_INVALID_ARGUMENT, "NULL");
    FAILS(spq_euler_factors_set(factors, 2, factor, 0), SPQ_INVALID_ARGUMENT, "constant term");
    OK(spq_euler_factors_set(factors, 2, factor, 2));
    OK(spq_dirichlet(fermat, 8, factors, NULL, a));
    CHECK(a[1] == -1 && a[4] == 6 && a[7] == -1);
    spq_euler_factors_free(factors);

    OK(spq_hasher_new(NULL, &hasher));
    OK(spq_hasher_hash(hasher, curve, NULL, NULL, &hashes[0]));
    OK(spq_trace_hash(curve, NULL, NULL, &hashes[1]));
    /* tests/hosts/pari.gp derives this from the digits of pi. */
    CHECK(hashes[0] == UINT64_C(389368793131763718) && hashes[1] == hashes[0]);
    spq_hasher_free(hasher);

    OK(spq_moments(fermat, 0, 5, 3, NULL, moments, &zeros, &primes));
    CHECK(primes == 2 && zeros == 0.5 && fabs(moments[2] - 3.6) < 1e-9 && fabs(moments[SPQ_MOMENTS + 1] - 4.2) < 1e-9);
    FAILS(spq_moments(fermat, 0, 2, 1, NULL, moments, NULL, NULL), SPQ_INVALID_ARGUMENT, "no good prime");
    OK(spq_usp6_moments(1, moments));
    CHECK(moments[8] == 104);
    spq_curve_free(fermat);
    spq_curve_free(curve);
    return 0;
}
