#pragma once // Internal: see app/api.

#include "render/raytracer/Picture.h"
#include "render/raytracer/Shading.h"
#include "render/raytracer/air/BendMap.h"

namespace brisance {

/// Follows the rays of one camera through a moment, to which it refers.
class PixelTracer {
public:
    struct Result {
        Picture::Pixel pixel;
        Picture::Passes passes;
        /// One ray may have missed a soft shadow, a small fragment or blur that its neighbours missed too.
        bool mayHideDetail = false;
        /// In pixels: the longest blur of a moving object that its rays have seen.
        float streak = 0;
    };

    /// `next` is the camera a frame later.
    PixelTracer(const Moment& moment, const OrbitCamera& camera, const OrbitCamera& next);

    /// The mean of that many rays.
    Result pixel(int x, int y, int samples) const;
    /// The mean of `earlier`, which took `taken` rays, and of `more` new ones.
    Result refined(int x, int y, const Result& earlier, int taken, int more) const;

private:
    struct Path;

    Result trace(const Eigen::Vector2f& centre, const Sampler& sampler) const;
    /// These return whether the ray goes on.
    bool followPiece(Path& path, Segment piece) const;
    bool followStraight(Path& path, const Segment& ray) const;
    void passThroughGlass(Path& path, Segment ray) const;
    void endAt(Path& path, const Vec3f& point, const Vec3f& direction, const Surfaces::Hit& hit) const;
    Colour backdrop(const Path& path) const;
    Eigen::Vector2f motionOf(const Path& path, const Vec3f& aim) const;

    const Moment& _moment;
    Lens _lens;
    Lens _next;
    bool _cameraMoves;
    BendMap _bends;
    Box _objects;
    float _gain;
};

} // namespace brisance
