/* Checkpoints and shards. */

#define _POSIX_C_SOURCE 200809L
#include "check.h"

#include <unistd.h>

static int32_t check_trace(const spq_result *result, void *count)
{
    CHECK(result->trace == counted_trace(result->p));
    ++*(int *)count;
    return 0;
}

static int32_t stop(const spq_result *result, void *data)
{
    return result != data;
}

static int32_t was_saved(const spq_result *result, void *count)
{
    CHECK(result->p < 100 || result->method == SPQ_METHOD_FOREST);
    return check_trace(result, count);
}

int main(void)
{
    char folder[] = "resume-XXXXXX";
    spq_curve *curve = test_curve();
    spq_options *options = threaded_forest();
    int count = 0;

    CHECK(mkdtemp(folder) != NULL && chdir(folder) == 0);
    OK(spq_options_set_checkpoint(options, "checkpoint"));
    CHECK(spq_range(curve, 2, 300, SPQ_WANT_TRACE, options, stop, NULL) == SPQ_STOPPED);
    OK(spq_options_set_method(options, SPQ_METHOD_COUNT));
    OK(spq_range(curve, 2, 300, SPQ_WANT_TRACE, options, was_saved, &count));
    CHECK(count == 62);
    FAILS(spq_range(curve, 2, 301, SPQ_WANT_TRACE, options, stop, NULL), SPQ_BAD_FILE, "checkpoint");
    OK(spq_options_set_checkpoint(options, NULL));

    OK(spq_options_set_method(options, SPQ_METHOD_AUTO));
    FAILS(spq_write_block(curve, 2, 400, options), SPQ_INVALID_ARGUMENT, "shard");
    FAILS(spq_options_set_shard(options, 3, 2, NULL), SPQ_INVALID_ARGUMENT, "3/2");
    for (uint32_t job = 0; job < 4; job++) {
        OK(spq_options_set_shard(options, job % 2 + 1, 2, "blocks"));
        OK(job < 2 ? spq_write_block(curve, 2, 400, options) : spq_range(curve, 2, 400, SPQ_WANT_TRACE, options, check_trace, &count));
    }
    CHECK(count == 62 + 78);

    /* Three stages. The first block is then gone, so the last shard can only start from its carry. */
    int32_t written = 0;
    for (uint32_t index = 1; index <= 3; index++) {
        OK(spq_options_set_shard(options, index, 3, "blocks"));
        OK(spq_write_block(curve, 2, 3000, options));
    }
    FAILS(spq_write_carries(curve, 2, 3000, 3, "blocks", options, &written), SPQ_INVALID_ARGUMENT, "no shard");
    FAILS(spq_write_carries(curve, 2, 3000, 3, NULL, NULL, &written), SPQ_INVALID_ARGUMENT, "blocks");
    OK(spq_write_carries(curve, 2, 3000, 3, "blocks", NULL, &written));
    CHECK(written == 1 && remove("blocks/block-1-of-3") == 0);
    count = 0;
    OK(spq_range(curve, 2, 3000, SPQ_WANT_TRACE, options, check_trace, &count));
    CHECK(count == 127);
    spq_options_free(options);
    spq_curve_free(curve);
    return 0;
}
