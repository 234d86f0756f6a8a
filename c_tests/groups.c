/* The structure of J(F_p), and the bound on the torsion. */

#include "check.h"

__extension__ typedef unsigned __int128 wide;

/* The factors multiply to L_p(1). `data` counts those that pass 64 bits. */
static int32_t check_order(const spq_result *result, void *data)
{
    const wide p = result->p;
    wide order = 1;
    for (uint32_t i = 0; i < result->group_rank; i++) {
        order *= (wide)result->group_high[i] << 64 | result->group_low[i];
        *(int *)data += result->group_high[i] != 0;
    }
    CHECK(order == 1 + p * p * p + (1 + p * p) * (wide)result->lpoly[0] + (1 + p) * (wide)result->lpoly[1] + (wide)result->lpoly[2]);
    return 0;
}

int main(void)
{
    spq_curve *curve = test_curve(), *klein;
    spq_integers *factors;
    int long_factors = 0;

    OK(spq_range(curve, 1 << 23, (1 << 23) + 10, SPQ_WANT_GROUP | SPQ_WANT_LPOLY, NULL, check_order, &long_factors));
    CHECK(long_factors > 0);
    FAILS(spq_group(curve, 8233, NULL, &factors), SPQ_BAD_PRIME, "8233");

    /* At 2 the Klein quartic has L = 1 + 5T^3 + 8T^6, and its rational torsion is Z/14. */
    OK(spq_curve_parse("x^3*y + y^3*z + z^3*x", &klein));
    OK(spq_group(klein, 2, NULL, &factors));
    CHECK(spq_integers_count(factors) == 1 && strcmp(spq_integers_get(factors, 0), "14") == 0);
    spq_integers_free(factors);
    OK(spq_torsion_bound(klein, 50, NULL, &factors));
    CHECK(spq_integers_count(factors) == 1 && strcmp(spq_integers_get(factors, 0), "14") == 0);
    spq_integers_free(factors);
    FAILS(spq_torsion_bound(klein, 2, NULL, &factors), SPQ_INVALID_ARGUMENT, "no odd good prime");
    spq_curve_free(klein);
    spq_curve_free(curve);
    return 0;
}
