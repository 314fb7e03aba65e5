#include "core/scene/Physics.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include <charconv>

namespace brisance {

Vec3 Domain::cellCounts() const {
    return ((max - min).array() / voxelSize() - 1e-4).ceil().max(1.0);
}

Shape filledShape(const Placed& placed) {
    Shape shape = placed.shape;
    if (shape.interior == Interior::Automatic)
        shape.interior = Interior::Solid;
    return shape;
}

double Object::strengthAt(const Vec3& point) const {
    const Vec3 inShape = point.cwiseQuotient(scale);
    double factor = 1;
    for (const Region& region : regions)
        if ((2 * (inShape - region.position).cwiseAbs().array() <= region.size.array()).all())
            factor *= region.strength;
    return factor;
}

double Object::leastStrength() const {
    double least = 1;
    for (const Region& region : regions)
        least *= std::min(1.0, region.strength);
    return least;
}

std::vector<int> Object::hiddenNumbers() const {
    std::vector<int> numbers;
    for (const std::string& entry : split(hiddenPieces, ',')) {
        const std::string_view word = trimmed(entry);
        if (word.empty())
            continue;
        const auto [rest, problem] = std::from_chars(word.begin(), word.end(), numbers.emplace_back());
        if (problem != std::errc() || rest != word.end())
            throw InputError("object " + inQuotes(name) +
                             ": hidden_pieces takes numbers such as \"7, 12\", not " + inQuotes(word));
    }
    return numbers;
}

bool PhysicalScene::hasFuel() const {
    return std::ranges::any_of(charges, [](const Charge& c) { return c.enabled && c.hasFuel(); }) ||
           std::ranges::any_of(forces, [](const Force& f) { return f.enabled && f.type == ForceType::Feed; });
}

} // namespace brisance
