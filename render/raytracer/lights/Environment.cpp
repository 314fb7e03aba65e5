#include "render/raytracer/lights/Environment.h"

#include <mutex>

namespace brisance {
namespace {

/// The light is summed in this many rows of patches, and twice as many columns.
constexpr int kPatchRows = 16;
/// A sun is what outshines the mean this many times, within this cosine (10°) of the brightest pixel.
constexpr float kSunContrast = 20;
constexpr float kSunCosine = 0.985F;
/// The finest blurred picture has no more rows than the first, and the coarsest no fewer than the second.
constexpr int kMostBlurredRows = 256;
constexpr int kFewestBlurredRows = 4;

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

/// A picture with that many rows, no finer than the source: the means of radiance(direction, pixel).
template <class Radiance>
Image shrunk(const Image& source, int rows, const Radiance& radiance) {
    Image image{std::min(2 * rows, source.width), rows, {}, true};
    image.pixels.assign(std::size_t(image.width) * rows, Colour::Zero());
    std::vector<float> solidAngles(image.pixels.size());
    forEachDirection(
        source.width, source.height, [&](int x, int y, const Vec3f& direction, float solidAngle) {
            const int i = y * rows / source.height * image.width + x * image.width / source.width;
            image.pixels[i] += solidAngle * radiance(direction, source(x, y));
            solidAngles[i] += solidAngle;
        });
    for (std::size_t i = 0; i < solidAngles.size(); ++i)
        image.pixels[i] /= solidAngles[i];
    return image;
}

} // namespace

Environment::Environment(Image picture) : _picture(std::move(picture)) {
    if (!_picture.isLinear)
        for (Colour& pixel : _picture.pixels)
            pixel = albedoOf(pixel.cast<double>().matrix());
    findSun();
    makeBlurredPictures();

    std::vector<Patch> sums(std::size_t(2) * kPatchRows * kPatchRows, {Vec3f::Zero(), 0, Colour::Zero()});
    Vec3f sunCentre = Vec3f::Zero();
    forEachDirection(
        _picture.width, _picture.height, [&](int x, int y, const Vec3f& direction, float solidAngle) {
            Colour light = solidAngle * _picture(x, y);
            if (const float share = sunShare(direction, _picture(x, y)); share > 0) {
                const Colour excess = share * light;
                _sunlight += excess;
                sunCentre += luminance(excess) * direction;
                light -= excess;
            }
            Patch& sum = sums[2 * kPatchRows * (y * kPatchRows / _picture.height) +
                              x * 2 * kPatchRows / _picture.width];
            sum = {sum.direction + solidAngle * direction, sum.solidAngle + solidAngle, sum.radiance + light};
        });
    _toSun = sunCentre.norm() > 0 ? sunCentre.normalized() : _toBrightest;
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

void Environment::findSun() {
    double mean = 0;
    float brightest = 0;
    forEachDirection(_picture.width, _picture.height,
                     [&](int x, int y, const Vec3f& direction, float solidAngle) {
                         const float bright = luminance(_picture(x, y));
                         mean += bright * solidAngle / (4 * kPi);
                         if (direction.z() > 0 && bright > brightest) {
                             brightest = bright;
                             _toBrightest = direction;
                         }
                     });
    _sunThreshold = kSunContrast * float(mean);
}

float Environment::sunShare(const Vec3f& direction, const Colour& radiance) const {
    const float bright = luminance(radiance);
    return bright > _sunThreshold && direction.dot(_toBrightest) > kSunCosine ? 1 - _sunThreshold / bright
                                                                              : 0;
}

void Environment::makeBlurredPictures() {
    _blurred.push_back(shrunk(_picture, std::min(kMostBlurredRows, _picture.height),
                              [&](const Vec3f& direction, const Colour& pixel) -> Colour {
                                  return (1 - sunShare(direction, pixel)) * pixel;
                              }));
    while (_blurred.back().height >= 2 * kFewestBlurredRows)
        _blurred.push_back(shrunk(_blurred.back(), _blurred.back().height / 2,
                                  [](const Vec3f&, const Colour& pixel) { return pixel; }));
}

Colour Environment::blurred(const Vec3f& direction, float blur) const {
    const float texels = blur * float(_blurred.front().height / kPi);
    if (texels <= 1) {
        const Colour sharp = radiance(direction);
        return (1 - sunShare(direction, sharp)) * sharp;
    }
    const float level = std::min(std::log2(texels), float(_blurred.size() - 1));
    const auto finer = std::size_t(level);
    const Colour fine = lookUp(_blurred[finer], direction);
    const Colour coarse = lookUp(_blurred[std::min(finer + 1, _blurred.size() - 1)], direction);
    return fine + (level - float(finer)) * (coarse - fine);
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
