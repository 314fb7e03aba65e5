#pragma once

#include "core/support/Sandbox.h"

// Release 0.1's names for Sandbox.h.
namespace brisance {

using Allowance = ResourceLimits;

inline std::string runContained(const std::function<std::string(Allowance&)>& work, double seconds,
                                double bytes) {
    return runInForkedSandbox(work, seconds, bytes);
}

} // namespace brisance
