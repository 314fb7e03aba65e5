#pragma once // Internal: see app/api.

#include "core/support/Math.h"
#include <ostream>
#include <set>
#include <vector>

namespace brisance {

/// Writes USD's text format: nested prims, and the lines within them.
class UsdText {
public:
    /// `metadata` are the layer's, a line each.
    UsdText(std::ostream& out, const std::vector<std::string>& metadata);

    /// Starts a prim, and returns its path. It takes the nearest name that USD allows and no sibling has.
    std::string open(const std::string& type, std::string_view name,
                     const std::vector<std::string>& metadata = {});
    void close();
    void line(std::string_view text);
    /// An attribute, with a value at each of some frames.
    void samples(const std::string& declaration, const std::vector<std::pair<double, std::string>>& values);

private:
    struct Scope {
        std::string path;
        std::set<std::string> children;
    };

    std::ostream& _out;
    std::vector<Scope> _scopes{{}};
};

/// In quotes, whatever it holds.
std::string usdString(std::string_view text);
std::string usdTuple(const Vec3& vector, int digits = 9);
/// An array of tuples that wide, or of bare numbers. All have the decimals that give the largest so many
/// digits, which is much faster to write than general numbers.
std::string usdNumbers(const std::vector<float>& values, int width, int digits);

template <class Range, class Format>
std::string usdArray(const Range& items, const Format& format) {
    std::string text = "[";
    for (const auto& item : items)
        text.append(text.size() > 1 ? ", " : "").append(format(item));
    return text += ']';
}

} // namespace brisance
