// The headers in C++, with smart pointers and a lambda for the callback.

#include "check.h"

#include <map>
#include <memory>
#include <spq_gmp.h>

int main()
{
    using Traces = std::map<uint64_t, int64_t>;
    std::unique_ptr<spq_curve, decltype(&spq_curve_free)> curve(test_curve(), spq_curve_free);
    auto keep = [](const spq_result *result, void *traces) -> int32_t {
        (*static_cast<Traces *>(traces))[result->p] = result->trace;
        return 0;
    };
    Traces traces;
    OK(spq_range(curve.get(), 2, 200, SPQ_WANT_TRACE, nullptr, keep, &traces));
    CHECK(traces.size() == 46);
    for (const auto &entry : traces)
        CHECK(entry.second == counted_trace(entry.first));
}
