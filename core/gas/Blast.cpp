#include "core/gas/Blast.h"

namespace brisance {

Transform ChargePose::worldFromShape() const {
    Transform transform = Transform::Identity();
    transform.affine() = matrix;
    return transform;
}

Blast::Blast(const PhysicalStage& stage, std::size_t index, double diameter, const ChargePose& pose)
    : charge(stage.scene.charges[index]),
      centre(pose.worldFromShape() * stage.chargeModels[index]->bounds.center()), velocity(pose.velocity),
      axes(pose.worldFromShape().linear() * charge.scale.cwiseInverse().asDiagonal()), fireball(diameter),
      period(fireballPeriod(fireball)), height(centre.z() - stage.scene.domain.floor()) {}

Vec3 Blast::direction(double along, double turns) const {
    // Near the ground, by the cosine law.
    const double z = favoursZenith() ? std::sqrt(along) : 2 * along - 1;
    const double ring = std::sqrt(1 - z * z);
    const Vec3 way(ring * std::cos(2 * kPi * turns), ring * std::sin(2 * kPi * turns), z);
    return charge.burst == Burst::Ball ? way : Vec3((axes * aimed(charge, way)).normalized());
}

} // namespace brisance
