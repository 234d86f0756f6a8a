/* A program from the first release. It reads every field of a result, so it fails if one has moved. */

#include <spq.h>
#include <string.h>

int main(void)
{
    const uint64_t matrix[9] = {2, 0, 0, 0, 2, 0, 0, 0, 2}, residues[3] = {4, 2, 2};
    const int64_t lpoly[3] = {-6, 27, -68};
    const spq_want all = SPQ_WANT_TRACE | SPQ_WANT_MATRIX | SPQ_WANT_P_RANK | SPQ_WANT_LPOLY_MOD_P | SPQ_WANT_LPOLY;
    spq_curve *curve;
    spq_options *options;
    spq_iterator *iterator;
    const spq_result *r;
    int64_t trace;

    if (spq_curve_parse("x^4+y^4+z^4", &curve) != SPQ_OK || spq_options_new(&options) != SPQ_OK)
        return 1;
    if (spq_options_set_recurrence(options, SPQ_RECURRENCE_DEFORMATION) != SPQ_OK || spq_options_set_method(options, SPQ_METHOD_SQRT) != SPQ_OK)
        return 2;
    if (spq_iterator_new(curve, 5, 7, all, options, &iterator) != SPQ_OK || spq_iterator_next(iterator, &r) != SPQ_OK)
        return 3;
    if (r->p != 5 || r->good != 1 || r->have != all || r->trace != 6 || r->p_rank != 3)
        return 4;
    if (memcmp(r->matrix, matrix, sizeof matrix) || memcmp(r->lpoly, lpoly, sizeof lpoly) || memcmp(r->lpoly_mod_p, residues, sizeof residues))
        return 5;
    if (spq_iterator_next(iterator, &r) != SPQ_OK || r->recurrence != SPQ_RECURRENCE_DEFORMATION || r->method != SPQ_METHOD_SQRT)
        return 6;
    if (spq_iterator_next(iterator, &r) != SPQ_END || spq_trace(curve, 2, NULL, &trace) != SPQ_BAD_PRIME)
        return 7;
    spq_iterator_free(iterator);
    spq_options_free(options);
    spq_curve_free(curve);
    return 0;
}
