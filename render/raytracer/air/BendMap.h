#pragma once // Internal: see app/api.

#include "render/camera/Lens.h"
#include "render/raytracer/air/Refractor.h"

namespace brisance {

/// The bending of a picture's rays. A voxel covers many pixels, so rays are followed through the gas only at
/// a lattice of them, and the paths between are interpolated.
class BendMap {
public:
    /// It refers to the refractor.
    BendMap(const Refractor& refractor, const Lens& lens, RenderQuality quality);

    /// As Refractor::follow, for the ray through that place in the picture.
    template <class Piece>
    void follow(const Eigen::Vector2f& place, const Vec3f& eye, const Vec3f& aim, float random,
                const Piece& piece) const {
        if (_refractor.bounds().isEmpty()) {
            piece(eye, aim, Refractor::kEndless);
            return;
        }
        Path path;
        if (!interpolate(place, path))
            return _refractor.follow(eye, aim, random, std::cref(piece));
        Vec3f from = eye;
        for (int knot = -1; knot < kKnots - 1;) {
            knot = endOfPiece(path, knot);
            const Vec3f to = eye + distanceOf(knot) * aim + path[knot].head<3>().matrix();
            const float length = (to - from).norm();
            if (length > 0 && !piece(from, Vec3f((to - from) / length), length))
                return;
            from = to;
        }
        piece(from, Vec3f((aim + path[kKnots].head<3>().matrix()).normalized()), Refractor::kEndless);
    }

private:
    static constexpr int kKnots = 7;
    /// How far a ray is from the straight one, at even distances through the gas, and then how it has turned.
    using Path = std::array<Eigen::Array4f, kKnots + 1>;

    float distanceOf(int knot) const { return _near + float(knot) * _knotSpacing; }
    Path pathOf(const Vec3f& eye, const Vec3f& aim, float random) const;
    /// False if the ray must be followed itself.
    bool interpolate(const Eigen::Vector2f& place, Path& path) const;
    /// The furthest knot that a straight piece from this one, or from the eye for −1, can reach.
    int endOfPiece(const Path& path, int start) const;

    const Refractor& _refractor;
    float _near = 0;
    float _knotSpacing = 0;
    int _spacing = 0; ///< Of the lattice, in pixels.
    int _columns = 0;
    std::vector<Path> _paths;
};

} // namespace brisance
