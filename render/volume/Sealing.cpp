#include "render/volume/Sealing.h"

namespace brisance {

OpticalVolume sealed(OpticalVolume volume, const Barriers& barriers, Barriers::Filter filter) {
    if (barriers.empty())
        return volume;
    tbb::parallel_for(0, volume.set.size(), [&](int b) {
        OpticalBrick& brick = volume.bricks[b];
        barriers.thinBrick(
            {volume.origin, volume.voxel}, volume.set[b], filter, [&](int i) { return brick.depth[i] > 0; },
            [&](int i, float share) {
                for (OpticalBrick::Values* field : {&brick.depth, &brick.heat, &brick.dust})
                    (*field)[i] *= share;
            });
    });
    return volume;
}

} // namespace brisance
