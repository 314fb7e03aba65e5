#include "render/volume/Clearance.h"

namespace brisance {

/// Rosenfeld and Pfaltz's two passes, a row at a time.
void spreadClearance(Field3<std::uint8_t>& field) {
    const Vec3i size = field.grid().cells;
    std::vector<std::uint8_t> nearest(size.x() + 2, kFarthestClearance);
    for (const int way : {1, -1}) {
        const auto inOrder = [&](int i, int axis) { return way > 0 ? i : size[axis] - 1 - i; };
        forEachIndex(Vec3i::Zero(), {0, size.y() - 1, size.z() - 1}, [&](const Vec3i& turn) {
            const Vec3i start(0, inOrder(turn.y(), 1), inOrder(turn.z(), 2));
            std::ranges::fill(nearest, kFarthestClearance);
            for (const Vec3i& done : {Vec3i(0, -1, 0), Vec3i(0, -1, -1), Vec3i(0, 0, -1), Vec3i(0, 1, -1)}) {
                if (!field.grid().contains(start + way * done))
                    continue;
                const std::uint8_t* other = &field[start + way * done];
                for (int x = 0; x < size.x(); ++x)
                    nearest[x + 1] = std::min(nearest[x + 1], other[x]);
            }
            std::uint8_t* row = &field[start];
            std::uint8_t behind = kFarthestClearance;
            for (int i = 0; i < size.x(); ++i) {
                const int x = inOrder(i, 0);
                const int beside = std::min({behind, nearest[x], nearest[x + 1], nearest[x + 2]});
                behind = row[x] = std::uint8_t(std::min<int>(row[x], beside + 1));
            }
        });
    }
}

} // namespace brisance
