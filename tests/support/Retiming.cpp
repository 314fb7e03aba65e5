#include "tests/support/Retiming.h"

#include "core/shot/PlayedBake.h"

namespace brisance {

DenseGas::DenseGas(const Frame& frame, const VoxelGrid& grid) : cells(grid.cells) {
    fields.fill(Eigen::ArrayXf::Zero(cells.prod()));
    const auto put = [&](const Vec3& point, const std::array<float, 3>& values) {
        const Vec3i cell = ((point - grid.origin) / grid.voxel).array().floor().cast<int>();
        for (int field = 0; field < 3 && grid.contains(cell); ++field)
            fields[field][(cell.z() * cells.y() + cell.y()) * cells.x() + cell.x()] = values[field];
    };
    if (const auto fine = frame.refined()) {
        for (int brick = 0; brick < fine->set.size(); ++brick)
            for (int i = 0; i < BrickSet::kVoxels; ++i)
                put(fine->centre(8 * fine->set[brick] + BrickSet::offsetOf(i)),
                    {fine->bricks[brick].smoke[i],
                     fine->bricks[brick].temperature[i] - float(fine->airTemperature), 0});
        return;
    }
    FrameBrick brick;
    for (const int index : frame.storedBricks()) {
        frame.read(index, brick);
        frame.layout().forEachVoxel(index, [&](const Vec3i& cell, int i) {
            if (!brick.isSolid(i))
                put(frame.layout().centre(cell),
                    {brick.visible(i), float(brick.temperature(i) - frame.atmosphere().air().temperature),
                     float(brick.pressure[i] - frame.atmosphere().at(cell.z()).pressure)});
        });
    }
}

double DenseGas::distanceTo(const DenseGas& other, Field field) const {
    return (fields[field] - other.fields[field]).cast<double>().matrix().norm();
}

double DenseGas::sharpness(Field field) const {
    const Eigen::ArrayXd values = fields[field].cast<double>();
    double sum = 0;
    for (const int step : {1, cells.x(), cells.x() * cells.y()})
        sum += (values.tail(values.size() - step) - values.head(values.size() - step)).square().sum();
    return std::sqrt(sum);
}

DenseGas DenseGas::dissolvedInto(const DenseGas& other, float share) const {
    DenseGas blend = *this;
    for (int field = 0; field < 3; ++field)
        blend.fields[field] += share * (other.fields[field] - fields[field]);
    return blend;
}

RetimeError retimeError(const Stage& stage, const Path& cache, DenseGas::Field field, int first, int gap) {
    const RefinedCache frames(Cache(cache), stage.scene);
    double ours = 0;
    double dissolve = 0;
    RetimeError error{.leastSharpness = INFINITY};
    for (int index = first; index + gap < stage.scene.time.frames; index += gap) {
        const auto earlier = frames.loadFrame(index);
        const auto later = frames.loadFrame(index + gap);
        VoxelGrid grid = later->layout();
        grid.voxel /= stage.scene.refine.factor;
        grid.cells *= stage.scene.refine.factor;
        const DenseGas from(*earlier, grid);
        const DenseGas to(*later, grid);
        for (int step = 1; step < gap; ++step) {
            const auto baked = frames.loadFrame(index + step);
            const DenseGas truth(*baked, grid);
            const DenseGas made(*frameBetween(earlier, later, baked->contents().time, stage.scene, &stage),
                                grid);
            ours += made.distanceTo(truth, field);
            dissolve += from.dissolvedInto(to, float(step) / float(gap)).distanceTo(truth, field);
            const double sharpness = made.sharpness(field) / truth.sharpness(field);
            error.leastSharpness = std::min(error.leastSharpness, sharpness);
            error.mostSharpness = std::max(error.mostSharpness, sharpness);
        }
    }
    error.overDissolve = ours / dissolve;
    return error;
}

} // namespace brisance
