#pragma once // Internal: see app/api.

#include <string>
#include <vector>

namespace brisance {

/// The vector targets that were compiled and that this processor can run, best first: "AVX-512", "AVX2" …
std::vector<std::string> simdTargets();
/// The one the kernels run on.
std::string simdTarget();
/// For the whole process, so call it between simulations. An empty name chooses the best. Throws InputError.
void useSimdTarget(const std::string& name);

/// While it lives, this thread rounds numbers too small for a float to zero. The thin tails of smoke would
/// otherwise run many times slower.
class FlushDenormals {
public:
    FlushDenormals();
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;
    ~FlushDenormals();

private:
    unsigned _saved = 0;
};

} // namespace brisance
