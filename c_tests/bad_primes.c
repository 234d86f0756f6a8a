/* Conductors, Euler factors and minimal models, on a model of the Fermat quartic that is bad at 3. */

#include "check.h"

/* Checks a list against its entries with spaces after them, and frees it. */
static void expect(spq_integers *integers, const char *expected)
{
    char joined[200] = "";
    for (uint64_t i = 0; i < spq_integers_count(integers); i++)
        strcat(strcat(joined, spq_integers_get(integers, i)), " ");
    CHECK(strcmp(joined, expected) == 0 && !spq_integers_get(integers, spq_integers_count(integers)));
    spq_integers_free(integers);
}

int main(void)
{
    spq_curve *curve, *minimal;
    spq_integers *integers;
    spq_options *options;
    spq_reduction_kind kind;
    uint32_t exponent;

    OK(spq_curve_parse("x^4 + y^4 + 81", &curve));
    OK(spq_bad_primes(curve, NULL, &integers));
    expect(integers, "2 3 ");
    OK(spq_conductor(curve, NULL, &integers));
    expect(integers, "262144 ");
    OK(spq_conductor_exponent(curve, "3", NULL, &exponent, &kind));
    CHECK(exponent == 0 && kind == SPQ_REDUCTION_REMOVABLE);
    OK(spq_euler_factor(curve, "3", NULL, &integers));
    expect(integers, "1 0 9 0 27 0 27 ");
    FAILS(spq_euler_factor(curve, "three", NULL, &integers), SPQ_SYNTAX_ERROR, "decimal");
    OK(spq_curve_minimal(curve, NULL, &minimal, &integers));
    CHECK(strcmp(spq_curve_equation(minimal), "x^4+y^4+z^4") == 0 && spq_integers_count(integers) == 10);
    spq_integers_free(integers);
    spq_curve_free(minimal);
    spq_curve_free(curve);

    OK(spq_curve_parse("x^4 + y^4 + (2^89 - 1)*(2^107 - 1)", &curve));
    OK(spq_options_new(&options));
    OK(spq_options_set_factor_seconds(options, 0.01));
    FAILS(spq_conductor(curve, options, &integers), SPQ_UNFACTORED, "100433627766186892221372630609062766858404681029709092356097");
    OK(spq_options_add_prime(options, "618970019642690137449562111"));
    OK(spq_bad_primes(curve, options, &integers));
    expect(integers, "2 618970019642690137449562111 162259276829213363391578010288127 ");
    spq_options_free(options);
    spq_curve_free(curve);
    return 0;
}
