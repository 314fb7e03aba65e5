#include "render/flipbook/OpticalFlow.h"

#include "render/flipbook/FlipbookSettings.h"

// The gas's velocity is only a first guess at how the picture moves: fire spreads through the gas, and a
// blast slows down by a hundred times between its first two frames. So it is corrected to fit the pictures,
// by Horn and Schunck's method, from coarse to fine with warping.
namespace brisance {
namespace {

using Features = Raster<Eigen::Array4f>;
using Steps = Raster<PlanePoint>;

/// The coarsest level has no more cells a side than this.
constexpr int kCoarsestFlowCells = 16;
/// At each level the pictures are warped this often, and the linear problem then relaxed that often.
constexpr int kFlowWarps = 3;
constexpr int kFlowSweeps = 12;
/// The cost of a correction that differs by a cell from its neighbour's, against a feature's squared error.
constexpr float kFlowSmoothness = 0.012F;
/// Errors larger than this are taken for a change of brightness, and count for less.
constexpr float kFlowOutlier = 0.08F;
/// A warp moves no step by more cells than this, beyond which the linear problem means nothing.
constexpr float kLargestCorrection = 1.5F;
/// Brings the root of the six-way lighting to about the range of alpha.
constexpr float kReliefGain = 4;

/// Alpha, fire, and the smoke's relief under two lights, each from about 0 to 1.
Eigen::Array4f featuresOf(const Texel::Values& texel) {
    const float fire = luminance(texel.segment<3>(Texel::kFire));
    const auto lit = [&](SixWayMap side) { return texel[Texel::kLit + int(side)]; };
    const Eigen::Array4f squares(square(texel[Texel::kAlpha]), fire / (1 + fire), lit(SixWayMap::Top),
                                 lit(SixWayMap::Right) + lit(SixWayMap::Left));
    return Eigen::Array4f(1, 1, kReliefGain, kReliefGain) * squares.max(0).sqrt();
}

/// The mean of what `read` makes of a still's texels, in each pixel of the lattice.
template <class Read>
Features averaged(const Still& still, const Steps& lattice, const Read& read) {
    auto fine = Features::like(still.texels);
    fine.forEach([&](int x, int y, Eigen::Array4f& value) { value = read(still.texels(x, y)); });
    while (2 * fine.pixel() <= 1.01F * lattice.pixel())
        fine = fine.halved();
    auto result = Features::like(lattice);
    result.forEach([&](int x, int y, Eigen::Array4f& value) { value = fine.within(result.centre(x, y)); });
    return result;
}

/// The steps of the gas, from the mean of its velocities in the two stills.
Steps gasSteps(const Still& from, const Still& to, float seconds, const Steps& lattice) {
    const auto read = [](const Texel::Values& texel) {
        return Eigen::Array4f(texel[Texel::kVelocity], texel[Texel::kVelocity + 1], 0, texel[Texel::kAlpha]);
    };
    Features sum = averaged(from, lattice, read);
    const Features later = averaged(to, lattice, read);
    sum.forEach([&](int x, int y, Eigen::Array4f& value) { value += later(x, y); });
    constexpr float kThinAlpha = 0.05F;
    unpremultiplyAndBleed(sum, 3, kThinAlpha);
    Steps steps = lattice;
    steps.forEach([&](int x, int y, PlanePoint& step) { step = seconds * sum(x, y).head<2>(); });
    return steps;
}

/// The steps that move and stretch one picture's alpha to the other's mean and variance.
Steps swellingSteps(const Features& from, const Features& to) {
    const auto meanAndSpread = [](const Features& picture) {
        Eigen::Array2d sum(0, 0);
        Eigen::Array2d squares(0, 0);
        double weight = std::numeric_limits<float>::min();
        for (int y = 0; y < picture.height(); ++y) {
            for (int x = 0; x < picture.width(); ++x) {
                const double alpha = picture(x, y)[0];
                weight += alpha;
                sum += alpha * picture.centre(x, y).cast<double>();
                squares += alpha * picture.centre(x, y).cast<double>().square();
            }
        }
        const Eigen::Array2d variance = squares / weight - (sum / weight).square();
        return std::pair<PlanePoint, PlanePoint>((sum / weight).cast<float>(),
                                                 variance.cast<float>().max(square(picture.pixel())).sqrt());
    };
    const auto before = meanAndSpread(from);
    const auto after = meanAndSpread(to);
    const PlanePoint middle = (before.first + after.first) / 2;
    const PlanePoint rate = 2 * (after.second - before.second) / (after.second + before.second);
    auto steps = Steps::like(from);
    steps.forEach([&](int x, int y, PlanePoint& step) {
        step = after.first - before.first + rate * (steps.centre(x, y) - middle);
    });
    return steps;
}

double mismatchOf(const Features& from, const Features& to, const Steps& steps) {
    double sum = 0;
    for (int y = 0; y < steps.height(); ++y)
        for (int x = 0; x < steps.width(); ++x)
            sum += (to.within(steps.centre(x, y) + steps(x, y) / 2) -
                    from.within(steps.centre(x, y) - steps(x, y) / 2))
                       .abs()
                       .sum();
    return sum;
}

/// The squared error at a cell, for a correction c in cells: cᵀ `matrix` c − 2 `target` · c and a constant.
struct FlowEquation {
    Eigen::Matrix2f matrix;
    Eigen::Vector2f target;
};

std::vector<FlowEquation> linearised(const Features& from, const Features& to, const Steps& guess,
                                     const Steps& correction) {
    auto mean = Features::like(from);
    auto error = Features::like(from);
    mean.forEach([&](int x, int y, Eigen::Array4f& value) {
        const PlanePoint half = (guess(x, y) + from.pixel() * correction(x, y)) / 2;
        const Eigen::Array4f before = from.within(from.centre(x, y) - half);
        const Eigen::Array4f after = to.within(from.centre(x, y) + half);
        value = (before + after) / 2;
        error(x, y) = after - before;
    });
    std::vector<FlowEquation> equations(mean.values().size());
    error.forEach([&](int x, int y, const Eigen::Array4f& wrong) {
        Eigen::Matrix<float, 4, 2> slope;
        slope << (mean(std::min(x + 1, mean.width() - 1), y) - mean(std::max(x - 1, 0), y)).matrix() / 2,
            (mean(x, std::min(y + 1, mean.height() - 1)) - mean(x, std::max(y - 1, 0))).matrix() / 2;
        // Charbonnier's penalty.
        const Eigen::Array4f weight = (1 + (wrong / kFlowOutlier).square()).rsqrt();
        const Eigen::Matrix<float, 2, 4> weighted = slope.transpose() * weight.matrix().asDiagonal();
        const Eigen::Matrix2f matrix = weighted * slope;
        equations[std::size_t(y) * mean.width() + x] = {matrix, matrix * correction(x, y).matrix() -
                                                                    weighted * wrong.matrix()};
    });
    return equations;
}

/// Gauss-Seidel sweeps.
void relax(Steps& correction, std::vector<FlowEquation> equations) {
    const Steps start = correction;
    for (FlowEquation& equation : equations)
        equation.matrix =
            (equation.matrix + 4 * kFlowSmoothness * Eigen::Matrix2f::Identity()).inverse().eval();
    const int width = correction.width();
    const int height = correction.height();
    for (int pass = 0; pass < 2 * kFlowSweeps; ++pass) {
        // Red and black cells take turns.
        for (int y = 0; y < height; ++y) {
            for (int x = (y + pass) % 2; x < width; x += 2) {
                const PlanePoint around =
                    correction(std::max(x - 1, 0), y) + correction(std::min(x + 1, width - 1), y) +
                    correction(x, std::max(y - 1, 0)) + correction(x, std::min(y + 1, height - 1));
                const FlowEquation& equation = equations[std::size_t(y) * width + x];
                correction(x, y) = (equation.matrix * (equation.target + kFlowSmoothness * around.matrix()))
                                       .array()
                                       .max(start(x, y) - kLargestCorrection)
                                       .min(start(x, y) + kLargestCorrection);
            }
        }
    }
}

/// What must be added to the guess, in cells.
Steps correctionOf(const Features& from, const Features& to, const Steps& fineGuess) {
    auto guess = Steps::like(from);
    guess.forEach([&](int x, int y, PlanePoint& step) { step = fineGuess.at(guess.centre(x, y)); });
    auto correction = Steps::like(from);
    if (std::max(from.width(), from.height()) > kCoarsestFlowCells) {
        const Steps coarse = correctionOf(from.halved(), to.halved(), guess);
        correction.forEach([&](int x, int y, PlanePoint& step) { step = 2 * coarse.at(guess.centre(x, y)); });
    }
    for (int warp = 0; warp < kFlowWarps; ++warp)
        relax(correction, linearised(from, to, guess, correction));
    return correction;
}

} // namespace

OpticalFlow::OpticalFlow(const Still& from, const Still& to, float seconds, int cells) {
    if (from.extent.isEmpty() || to.extent.isEmpty())
        return;
    const PlaneBox both = from.extent.merged(to.extent);
    _steps = Steps::around(both, std::max(both.sizes().maxCoeff() / float(cells), 2 * to.texels.pixel()));
    const Features before = averaged(from, _steps, featuresOf);
    const Features after = averaged(to, _steps, featuresOf);
    const Steps gas = gasSteps(from, to, seconds, _steps);
    const Steps swelling = swellingSteps(before, after);
    const Steps& guess =
        mismatchOf(before, after, gas) <= mismatchOf(before, after, swelling) ? gas : swelling;
    const Steps correction = correctionOf(before, after, guess);
    _steps.forEach(
        [&](int x, int y, PlanePoint& step) { step = guess(x, y) + _steps.pixel() * correction(x, y); });
}

PlanePoint OpticalFlow::through(const PlanePoint& point, float share) const {
    if (_steps.empty())
        return PlanePoint::Zero();
    // Finds the step's middle by fixed-point iteration. It is damped, since a young blast swells so fast that
    // it would overshoot.
    constexpr int kMostIterations = 12;
    constexpr float kDamping = 0.8F;
    constexpr float kTolerance = 0.05F; // Cells.
    PlanePoint middle = point;
    PlanePoint step = _steps.at(middle);
    for (int i = 0; i < kMostIterations; ++i) {
        const PlanePoint miss = point - (share - 0.5F) * step - middle;
        if (miss.abs().maxCoeff() < kTolerance * _steps.pixel())
            break;
        middle += kDamping * miss;
        step = _steps.at(middle);
    }
    return step;
}

} // namespace brisance
