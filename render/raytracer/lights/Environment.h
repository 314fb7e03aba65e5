#pragma once // Internal: see app/api.

#include "render/images/Image.h"

#include <functional>
#include <memory>

namespace brisance {

/// The light from all directions, as a latitude-longitude picture whose middle is at +X, with Z up.
class Environment {
public:
    /// A small source that outshines the rest is taken out of the lighting, as a sun that casts sharp
    /// shadows.
    explicit Environment(Image picture);
    /// From radiance by direction.
    static Environment sampled(const std::function<Colour(const Vec3f&)>& radiance);
    /// The last one is kept until its file changes. Throws InputError.
    static std::shared_ptr<const Environment> load(const Path& file);

    /// As the camera sees it, sun and all.
    Colour radiance(const Vec3f& direction) const { return lookUp(_picture, direction); }
    /// These three leave out the sun. The first is averaged over a patch about `blur` radians wide.
    Colour blurred(const Vec3f& direction, float blur) const;
    /// The irradiance from above the horizon, over π.
    Colour diffuse(const Vec3f& normal) const { return lookUp(_diffuse, normal); }
    /// Averaged over a twentieth of the sphere.
    Colour around(const Vec3f& direction) const;

    const Vec3f& toSun() const { return _toSun; }
    const Colour& sunlight() const { return _sunlight; }

private:
    struct Patch {
        Vec3f direction;
        float solidAngle;
        Colour radiance;
    };

    static Colour lookUp(const Image& image, const Vec3f& direction);
    void findSun();
    /// Of the radiance from a direction, the share that is the sun's.
    float sunShare(const Vec3f& direction, const Colour& radiance) const;
    void makeBlurredPictures();

    Image _picture;
    std::vector<Patch> _patches;
    std::vector<Image> _blurred; ///< Without the sun. Each is half as fine as the last.
    Image _diffuse;
    Vec3f _toBrightest{0, 0, 1};
    float _sunThreshold = 0; ///< The luminance above which a pixel near that one is part of the sun.
    Vec3f _toSun{0, 0, 1};
    Colour _sunlight{0, 0, 0};
};

} // namespace brisance
