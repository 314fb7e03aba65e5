#pragma once // Internal: see app/api.

#include <algorithm>
#include <tbb/global_control.h>
#include <tbb/task_arena.h>

namespace brisance {

/// Returns what `work` does, run on that many threads, even more than there are cores. 0 takes every core.
template <class Work>
auto withThreads(int threads, const Work& work) {
    const int cores = tbb::this_task_arena::max_concurrency();
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, std::max(threads, cores));
    return tbb::task_arena(threads > 0 ? threads : cores).execute(work);
}

} // namespace brisance
