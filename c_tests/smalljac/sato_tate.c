/* A program that uses smalljac's limits and its Sato-Tate functions. */

#include <smalljac.h>

int main(void)
{
    char name[16] = "?";
    double values[5] = {0};
    long a[6];
    smalljac_curve_t curve = smalljac_curve_init("x4+y4+z4", 0);
    int found = smalljac_identify_STgroup(curve, name, (long)smalljac_max_p(SMALLJAC_GENUS));
    found += name[0] + smalljac_STgroup(name, 2, 0) + smalljac_STgroup_info(2, name, 0, 0, 0, 0, 0, 0, 0);
    found += smalljac_lookup_g1_STgroup(name, 0, values) + smalljac_lookup_g2_STgroup(name, 0, values, values, values);
    smalljac_curve_clear(curve);
    return found || smalljac_Lpoly(a, "x4+y4+z4", (unsigned long)smalljac_tiny_p(3), 0) != 3 || a[0] != -6;
}
