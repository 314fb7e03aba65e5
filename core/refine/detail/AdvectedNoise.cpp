#include "core/refine/detail/AdvectedNoise.h"

#include "core/support/Random.h"

namespace brisance {

std::array<AdvectedLayer, 2> advectedLayers(double phase, const std::function<double(int)>& ageOf,
                                            std::uint64_t seed, double strength) {
    const auto layer = [&](int number) -> AdvectedLayer {
        // The layers are independent, so it is the squares of their weights that must sum to a constant.
        return {.weight = float(strength * std::cos(kPi / 2 * (phase - number))),
                .age = float(ageOf(number)),
                .offset = Random(seed, number).inUnitCube().cast<float>()};
    };
    const int older = int(std::floor(phase));
    return {layer(older), layer(older + 1)};
}

Eigen::Matrix3d latticeTurn() {
    return rotationFromEuler({31, 47, 23}).toRotationMatrix();
}

} // namespace brisance
