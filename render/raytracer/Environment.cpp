#include "render/raytracer/Environment.h"

#include <mutex>

namespace brisance {
namespace {

/// The light is summed in this many rows of patches, and twice as many columns.
constexpr int kPatchRows = 16;
/// A sun is what outshines the mean this many times, within this cosine (10°) of the brightest pixel.
constexpr float kSunContrast = 20;
constexpr float kSunCosine = 0.985F;

/// Calls visit(x, y, direction, solid angle) for each pixel of a latitude-longitude picture of that size.
template <class Visit>
void forEachDirection(int width, int height, Visit visit) {
    std::vector<Eigen::Vector2f> headings(width);
    for (int x = 0; x < width; ++x) {
        const double longitude = kPi - 2 * kPi * (x + 0.5) / width;
        headings[x] = {float(std::cos(longitude)), float(std::sin(longitude))};
    }
    for (int y = 0; y < height; ++y) {
        const auto ring = float(std::sin(kPi * (y + 0.5) / height));
        const auto up = float(std::cos(kPi * (y + 0.5) / height));
        const auto solidAngle =
            float(2 * kPi / width * (std::cos(kPi * y / height) - std::cos(kPi * (y + 1) / height)));
        for (int x = 0; x < width; ++x)
            visit(x, y, Vec3f(ring * headings[x].x(), ring * headings[x].y(), up), solidAngle);
    }
}

Image pictureOf(int rows, const std::function<Colour(const Vec3f&)>& radiance) {
    Image image{2 * rows, rows, std::vector<Colour>(std::size_t(2) * rows * rows), true};
    forEachDirection(image.width, image.height,
                     [&](int x, int y, const Vec3f& direction, float) { image(x, y) = radiance(direction); });
    return image;
}

} // namespace

Environment::Environment(Image picture) : _picture(std::move(picture)) {
    if (!_picture.isLinear)
        for (Colour& pixel : _picture.pixels)
            pixel = albedoOf(pixel.cast<double>().matrix());
    const float sunThreshold = findSun();

    std::vector<Patch> sums(std::size_t(2) * kPatchRows * kPatchRows, {Vec3f::Zero(), 0, Colour::Zero()});
    Vec3f sunCentre = Vec3f::Zero();
    forEachDirection(
        _picture.width, _picture.height, [&](int x, int y, const Vec3f& direction, float solidAngle) {
            Colour light = solidAngle * _picture(x, y);
            if (const float bright = luminance(_picture(x, y));
                bright > sunThreshold && direction.dot(_toSun) > kSunCosine) {
                const Colour excess = (1 - sunThreshold / bright) * light;
                _sunlight += excess;
                sunCentre += luminance(excess) * direction;
                light -= excess;
            }
            Patch& sum = sums[2 * kPatchRows * (y * kPatchRows / _picture.height) +
                              x * 2 * kPatchRows / _picture.width];
            sum = {sum.direction + solidAngle * direction, sum.solidAngle + solidAngle, sum.radiance + light};
        });
    if (sunCentre.norm() > 0)
        _toSun = sunCentre.normalized();
    for (const Patch& sum : sums)
        if (sum.solidAngle > 0)
            _patches.push_back({sum.direction.normalized(), sum.solidAngle, sum.radiance / sum.solidAngle});

    _diffuse = pictureOf(kPatchRows, [&](const Vec3f& normal) {
        Colour sum = Colour::Zero();
        for (const Patch& patch : _patches)
            if (patch.direction.z() > 0)
                sum += std::max(0.0F, patch.direction.dot(normal)) * patch.solidAngle / float(kPi) *
                       patch.radiance;
        return sum;
    });
}

float Environment::findSun() {
    double mean = 0;
    float brightest = 0;
    forEachDirection(_picture.width, _picture.height,
                     [&](int x, int y, const Vec3f& direction, float solidAngle) {
                         const float bright = luminance(_picture(x, y));
                         mean += bright * solidAngle / (4 * kPi);
                         if (direction.z() > 0 && bright > brightest) {
                             brightest = bright;
                             _toSun = direction;
                         }
                     });
    return kSunContrast * float(mean);
}

Environment Environment::sampled(const std::function<Colour(const Vec3f&)>& radiance) {
    return Environment(pictureOf(kPatchRows, radiance));
}

std::shared_ptr<const Environment> Environment::load(const Path& file) {
    static std::mutex mutex;
    static std::pair<Path, std::filesystem::file_time_type> keptFor;
    static std::shared_ptr<const Environment> kept;
    std::error_code missing;
    const std::pair version(file, std::filesystem::last_write_time(file, missing));
    const std::scoped_lock lock(mutex);
    if (!kept || keptFor != version) {
        kept = std::make_shared<const Environment>(readImage(file, "environment"));
        keptFor = version;
    }
    return kept;
}

Colour Environment::lookUp(const Image& image, const Vec3f& direction) {
    const float across = 0.5F - std::atan2(direction.y(), direction.x()) / float(2 * kPi);
    const float down = std::atan2(direction.head<2>().norm(), direction.z()) / float(kPi);
    return image.at(across * float(image.width), down * float(image.height), true);
}

Colour Environment::around(const Vec3f& direction) const {
    constexpr float sharpness = 20; // Of a von Mises-Fisher lobe.
    Colour sum = Colour::Zero();
    float total = 0;
    for (const Patch& patch : _patches) {
        const float weight = patch.solidAngle * std::exp(sharpness * (patch.direction.dot(direction) - 1));
        sum += weight * patch.radiance;
        total += weight;
    }
    return sum / total;
}

} // namespace brisance
