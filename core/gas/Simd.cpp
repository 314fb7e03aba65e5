#include "core/gas/Simd.h"

#include "core/support/Error.h"
#include "core/support/Text.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/gas/Simd.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace brisance::HWY_NAMESPACE {
std::int64_t runningTarget() {
    return HWY_TARGET;
}
} // namespace brisance::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
#if HWY_ARCH_X86
#include <xmmintrin.h>
#endif

namespace brisance {
namespace {

HWY_EXPORT(runningTarget);

std::string nameOf(std::int64_t target) {
    return target == HWY_AVX3 ? "AVX-512" : hwy::TargetName(target);
}

const std::vector<std::int64_t>& usableTargets() {
    static const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
    return targets;
}

} // namespace

std::vector<std::string> simdTargets() {
    std::vector<std::string> names;
    for (const std::int64_t target : usableTargets())
        names.push_back(nameOf(target));
    return names;
}

std::string simdTarget() {
    return nameOf(HWY_DYNAMIC_DISPATCH(runningTarget)());
}

void useSimdTarget(const std::string& name) {
    for (const std::int64_t target : usableTargets()) {
        if (name.empty() || equalsIgnoringCase(name, nameOf(target))) {
            hwy::SetSupportedTargetsForTest(target);
            hwy::GetChosenTarget().Update(target);
            return;
        }
    }
    throw InputError("This processor cannot run the vector target " + inQuotes(name) + "; it has " +
                     joined(simdTargets(), ", ") + ".");
}

#if HWY_ARCH_X86
FlushDenormals::FlushDenormals() : _saved(_mm_getcsr()) {
    constexpr unsigned flushResultsAndInputs = 0x8040;
    _mm_setcsr(_saved | flushResultsAndInputs);
}
FlushDenormals::~FlushDenormals() {
    _mm_setcsr(_saved);
}
#else
FlushDenormals::FlushDenormals() = default;
FlushDenormals::~FlushDenormals() = default;
#endif

} // namespace brisance
#endif
