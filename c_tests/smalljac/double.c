/* A test double for the real smalljac. Each function returns a value of its own, so a caller can tell who answered. */

#include <smalljac.h>

#pragma GCC diagnostic ignored "-Wunused-parameter"

#define RANGE unsigned long start, unsigned long end, unsigned long flags, spq_smalljac_callback callback, void *arg

static long the_curve;
int double_cleared;

smalljac_curve_t smalljac_curve_init(char *str, int *err) { return &the_curve; }
void smalljac_curve_clear(smalljac_curve_t curve) { double_cleared += curve == &the_curve; }
char *smalljac_curve_str(smalljac_curve_t curve) { return "str"; }
char *smalljac_curve_nf(smalljac_curve_t curve) { return "nf"; }
int smalljac_curve_nf_degree(smalljac_curve_t curve) { return 101; }
int smalljac_curve_genus(smalljac_curve_t curve) { return 102; }
int smalljac_curve_cm(smalljac_curve_t curve) { return 103; }
long smalljac_curve_points(smalljac_curve_t curve, unsigned long p, int n) { return 104; }
long smalljac_curve_affine_points(smalljac_curve_t curve, unsigned long p, int n) { return 105; }
long smalljac_Lpolys(smalljac_curve_t curve, RANGE) { return callback(curve, start + end, (int)flags, 0, 0, arg); }
long smalljac_parallel_Lpolys(smalljac_curve_t curve, RANGE) { return 106; }
long smalljac_Lpolys_from_file(char *name, RANGE) { return 107; }
long smalljac_Lpolys_from_files(char *prefix, int jobs, RANGE) { return 108; }
int smalljac_Lpoly(long a[], char *str, unsigned long q, unsigned long flags) { return 109; }
int smalljac_identify_STgroup(smalljac_curve_t curve, char STgroup[16], long maxp) { return 111; }

int smalljac_moments(smalljac_curve_t curve, unsigned long start, unsigned long end, double moments[], int n, int m,
                     char STgroup[16], spq_smalljac_filter filter, void *arg)
{
    return 110;
}
