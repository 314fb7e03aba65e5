#pragma once // Internal: see app/api.

#include "core/solids/elements/Elastic.h"

namespace brisance {

/// How hard a node is being pulled apart, and across which plane.
struct FracturePlane {
    float overload = 0; ///< The tension over the toughness. It splits at 1.
    Vec3f normal{0, 0, 0};
    bool runs = false; ///< It would carry on the crack whose tip it is, and not start one.
};

/// O'Brien and Hodgins's separation tensors, for the stress as it is now. Each element's stress is split
/// into tension and compression, which give forces f⁺ and f⁻ on a node. With m(a) = a aᵀ / |a|, its tensor is
/// ½ [−m(Σf⁺) + Σm(f⁺) + m(Σf⁻) − Σm(f⁻)]: the tension that is balanced, and so tears rather than moves it.
class Separation {
public:
    /// Refers to the solid, and follows it while its nodes are split.
    explicit Separation(const Elastic& solid);

    FracturePlane at(int node) const;

private:
    struct Stress {
        Matrix3f tension;
        Matrix3f compression;
        float peak; ///< The greatest tension.
    };

    Matrix3f tensorAt(int node) const;
    /// The tensor's force across a plane, over the node's share of that plane.
    float tensionAcross(int node, const Matrix3f& tensor, const Vec3f& normal) const;

    const Elastic& _solid;
    std::vector<Stress> _stresses;
};

} // namespace brisance
