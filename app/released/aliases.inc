// The names that releases had for what is now called otherwise. Each part is added to the header that it
// names, for the programs that link a released target.

//> core/support/Sandbox.h
using Allowance = ResourceLimits;

inline std::string runContained(const std::function<std::string(Allowance&)>& work, double seconds,
                                double bytes) {
    return runInForkedSandbox(work, seconds, bytes);
}
