/* Between GP and libspq. spq.gp installs these functions.
 *
 * PARI leaves a function by longjmp, on an error and on Ctrl-C, and must not do that through the library. So each
 * function here holds signals back while the library runs, keeps the results in plain memory, frees the library's
 * objects, and only then lets a signal in, raises an error or builds GP's values. */

#include <pari/pari.h>
#include <spq.h>

struct call {
    spq_status status;
    spq_curve *curve;
    spq_options *options;
    spq_euler_factors *factors;
    /* The results, as `length` integers. */
    int64_t *values;
    size_t length, room;
    int was_blocked;
};

static int32_t interrupted(void *unused)
{
    (void)unused;
    return PARI_SIGINT_pending != 0;
}

/* Whether the curve and the options are ready. */
static int begin(struct call *call, const char *text)
{
    *call = (struct call){SPQ_OK, NULL, NULL, NULL, NULL, 0, 0, PARI_SIGINT_block};
    PARI_SIGINT_block = 1;
    call->status = spq_curve_parse(text, &call->curve);
    if (call->status == SPQ_OK)
        call->status = spq_options_new(&call->options);
    if (call->status == SPQ_OK)
        call->status = spq_options_set_threads(call->options, (uint32_t)minss(pari_mt_nbthreads, 1024));
    if (call->status == SPQ_OK)
        call->status = spq_options_set_cancel(call->options, interrupted, NULL);
    return call->status == SPQ_OK;
}

/* Room for more results, or NULL. */
static int64_t *reserve(struct call *call, size_t count)
{
    if (!call->values || count > call->room - call->length) {
        size_t room = 2 * call->room + count + 1;
        int64_t *values = count < SIZE_MAX / 64 ? realloc(call->values, room * sizeof *values) : NULL;
        if (!values) {
            call->status = SPQ_STOPPED;
            return NULL;
        }
        call->values = values;
        call->room = room;
    }
    call->length += count;
    return call->values + call->length - count;
}

/* The results as a t_VECSMALL. */
static GEN finish(struct call *call)
{
    volatile GEN vector = NULL;

    spq_curve_free(call->curve);
    spq_options_free(call->options);
    spq_euler_factors_free(call->factors);
    pari_CATCH(CATCH_ALL) {
        vector = NULL;
    } pari_TRY {
        if (call->status == SPQ_OK)
            vector = cgetg((long)call->length + 1, t_VECSMALL);
    } pari_ENDCATCH
    for (size_t i = 0; vector && i < call->length; i++)
        vector[i + 1] = call->values[i];
    free(call->values);

    PARI_SIGINT_block = call->was_blocked;
    if (!call->was_blocked && PARI_SIGINT_pending) {
        int pending = PARI_SIGINT_pending;
        PARI_SIGINT_pending = 0;
        raise(pending);
    }
    if (call->status != SPQ_OK)
        pari_err(e_MISC, "spq: %s", call->status == SPQ_STOPPED ? "no memory for the results" : spq_last_error());
    if (!vector)
        pari_err(e_STACK);
    return vector;
}

/* Numbers past the library's limits all get its message for them. */
static uint64_t natural(GEN n)
{
    if (typ(n) != t_INT)
        pari_err_TYPE("spq", n);
    if (signe(n) < 0)
        pari_err_DOMAIN("spq", "a prime or a bound", "<", gen_0, n);
    return lgefint(n) > 3 ? UINT64_MAX : itou(n);
}

/* spq.gp names a quantity by its place here. */
static const spq_want wants[] = {SPQ_WANT_TRACE, SPQ_WANT_MATRIX, SPQ_WANT_LPOLY};

static int32_t keep(const spq_result *result, void *data)
{
    if (!result->good)
        return 0;
    const int is_matrix = result->have == SPQ_WANT_MATRIX, is_lpoly = result->have == SPQ_WANT_LPOLY;
    const size_t count = is_matrix ? 9 : is_lpoly ? 3 : 1;
    int64_t *row = reserve(data, 1 + count);

    for (size_t i = 0; row && i < count; i++)
        row[1 + i] = is_matrix ? (int64_t)result->matrix[i] : is_lpoly ? result->lpoly[i] : result->trace;
    if (row)
        row[0] = (int64_t)result->p;
    return row == NULL;
}

/* For each good prime, the prime and then the integers of the quantity, all in one vector. */
GEN spq_gp_range(const char *text, GEN start, GEN end, long quantity)
{
    const uint64_t first = natural(start), last = natural(end);
    struct call call;

    if (begin(&call, text))
        call.status = spq_range(call.curve, first, last, wants[(unsigned long)quantity % 3], call.options, keep, &call);
    return finish(&call);
}

/* The integers of the quantity at one prime, which must be good. */
GEN spq_gp_prime(const char *text, GEN prime, long quantity)
{
    const uint64_t p = natural(prime);
    struct call call;
    int64_t *out = begin(&call, text) ? reserve(&call, 9) : NULL;

    if (out)
        call.status = quantity == 0   ? spq_trace(call.curve, p, call.options, out)
                      : quantity == 1 ? spq_cartier_manin(call.curve, p, call.options, (uint64_t *)out)
                                      : spq_lpoly(call.curve, p, call.options, out);
    call.length = quantity == 0 ? 1 : quantity == 1 ? 9 : 3;
    return finish(&call);
}

GEN spq_gp_count(const char *text, GEN prime, GEN degree)
{
    const uint64_t p = natural(prime), k = minuu(natural(degree), UINT32_MAX);
    struct call call;
    int64_t *out = begin(&call, text) ? reserve(&call, 1) : NULL;

    if (out)
        call.status = spq_count_points(call.curve, p, (uint32_t)k, call.options, (uint64_t *)out);
    return utoi((ulong)finish(&call)[1]);
}

GEN spq_gp_discriminant(const char *text)
{
    struct call call;
    const char *digits = begin(&call, text) ? spq_curve_discriminant(call.curve) : "";
    int64_t *out = *digits ? reserve(&call, strlen(digits)) : NULL;

    for (size_t i = 0; out && digits[i]; i++)
        out[i] = digits[i];
    return gp_read_str(GSTR(pari_strchr(finish(&call))));
}

/* As begin(), with Euler factors. Each is a t_VECSMALL of a prime and then the coefficients. */
static int begin_with_factors(struct call *call, const char *text, GEN factors)
{
    for (long i = 1; typ(factors) != t_VEC || i < lg(factors); i++)
        if (typ(factors) != t_VEC || typ(gel(factors, i)) != t_VECSMALL || lg(gel(factors, i)) < 2)
            pari_err_TYPE("spq", factors);
    if (begin(call, text))
        call->status = spq_euler_factors_new(&call->factors);
    for (long i = 1; i < lg(factors) && call->status == SPQ_OK; i++) {
        GEN v = gel(factors, i);
        call->status = spq_euler_factors_set(call->factors, (uint64_t)v[1], (const int64_t *)v + 2, (uint32_t)(lg(v) - 2));
    }
    return call->status == SPQ_OK;
}

GEN spq_gp_dirichlet(const char *text, GEN count, GEN factors)
{
    const uint64_t n = natural(count);
    struct call call;
    int64_t *out = begin_with_factors(&call, text, factors) ? reserve(&call, n) : NULL;

    if (out)
        call.status = spq_dirichlet(call.curve, n, call.factors, call.options, out);
    return vecsmall_to_vec(finish(&call));
}

GEN spq_gp_hash(const char *text, GEN factors)
{
    struct call call;
    int64_t *out = begin_with_factors(&call, text, factors) ? reserve(&call, 1) : NULL;

    if (out)
        call.status = spq_trace_hash(call.curve, call.factors, call.options, (uint64_t *)out);
    return stoi(finish(&call)[1]);
}

/* The moments of the curve, those of USp(6), and the share of zero traces, in one vector. */
GEN spq_gp_moments(const char *text, GEN start, GEN end)
{
    const uint64_t first = natural(start), last = natural(end);
    double values[6 * SPQ_MOMENTS + 1];
    struct call call;

    if (begin(&call, text))
        call.status = spq_moments(call.curve, first, last, 3, call.options, values, &values[6 * SPQ_MOMENTS], NULL);
    if (call.status == SPQ_OK)
        call.status = spq_usp6_moments(3, &values[3 * SPQ_MOMENTS]);
    finish(&call);
    GEN vector = cgetg(6 * SPQ_MOMENTS + 2, t_VEC);
    for (long i = 1; i < lg(vector); i++)
        gel(vector, i) = dbltor(values[i - 1]);
    return vector;
}
