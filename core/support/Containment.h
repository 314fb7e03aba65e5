#pragma once

#include <functional>
#include <string>

namespace brisance {

/// What contained work may use. It starts with a little, and asks for more as it learns how large its input
/// is.
class Allowance {
public:
    Allowance(double seconds, double bytes);
    /// `seconds` of the processor's time, so that a busy machine refuses nothing.
    void add(double seconds, double bytes);

private:
    double _seconds = 0;
    double _bytes;
};

/// Runs `work` in a copy of this process, and returns its bytes. If it throws, crashes or outruns its
/// allowance, this throws InputError with the cause. The copy has one thread, so `work` must not use TBB or
/// Qt.
std::string runContained(const std::function<std::string(Allowance&)>& work, double seconds, double bytes);

} // namespace brisance
