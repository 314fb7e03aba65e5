#include "tests/bench/Measurements.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <iostream>
#include <vector>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "tests/bench/MachineLimits.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Independent chains of multiply-adds and of adds, enough to fill every pipe. Returns the lane operations
/// done.
double saturateArithmetic(float* sink) {
    constexpr int rounds = 20'000'000;
    const hn::ScalableTag<float> tag;
    const auto factor = hn::Set(tag, *sink);
    hn::Vec<decltype(tag)> chains[14];
    for (int i = 0; i < 14; ++i)
        chains[i] = hn::Iota(tag, float(i));
    for (int round = 0; round < rounds; ++round) {
#pragma GCC unroll 14
        for (int i = 0; i < 14; ++i)
            chains[i] = i < 8 ? hn::MulAdd(chains[i], factor, factor) : chains[i] + factor;
    }
#pragma GCC unroll 14
    for (const auto& chain : chains)
        *sink += hn::GetLane(hn::SumOfLanes(tag, chain));
    return 14.0 * rounds * double(hn::Lanes(tag));
}

void addOneInPlace(float* values, std::size_t count) {
    const hn::ScalableTag<float> tag;
    for (std::size_t i = 0; i < count; i += hn::Lanes(tag))
        hn::StoreU(hn::LoadU(tag, values + i) + hn::Set(tag, 1), tag, values + i);
}

} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace brisance {

HWY_EXPORT(saturateArithmetic);
HWY_EXPORT(addOneInPlace);

void measureMachineLimits() {
    const int threads = tbb::this_task_arena::max_concurrency();
    std::vector<double> operations(threads);
    const double arithmetic = bestSeconds(5, [&] {
        tbb::parallel_for(0, threads, [&](int thread) {
            float sink = 0.5F;
            operations[thread] = HWY_DYNAMIC_DISPATCH(saturateArithmetic)(&sink);
        });
    });
    constexpr std::size_t piece = 1 << 20;
    constexpr std::size_t pieces = 128;
    std::vector<float> values(piece * pieces);
    const double memory = bestSeconds(9, [&] {
        tbb::parallel_for(std::size_t(0), pieces, [&](std::size_t i) {
            HWY_DYNAMIC_DISPATCH(addOneInPlace)(&values[i * piece], piece);
        });
    });
    std::cout << "{\"lane_operations_per_s\": " << operations[0] * threads / arithmetic
              << ", \"read_and_written_bytes_per_s\": "
              << 2.0 * sizeof(float) * double(values.size()) / memory << "}\n";
}

} // namespace brisance
#endif
