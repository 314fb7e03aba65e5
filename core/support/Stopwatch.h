#pragma once // Internal: see app/api.

#include <chrono>

namespace brisance {

class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - _start).count(); }
    void restart() { _start = Clock::now(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point _start = Clock::now();
};

} // namespace brisance
