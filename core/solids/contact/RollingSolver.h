#pragma once // Internal: see app/api.

#include "core/solids/contact/BulletTypes.h"

#include <vector>

namespace brisance {

/// Bullet's solver, with resistance to rolling and spinning. Real things touch over a patch, so a contact can
/// bear a torque of up to its normal force times a short lever. Bullet's own rolling friction is capped at an
/// impulse of 1 N s, and so does nothing to a heavy body.
class RollingSolver : public btSequentialImpulseConstraintSolver {
protected:
    btScalar solveGroupCacheFriendlySetup(btCollisionObject** bodies, int bodyCount,
                                          btPersistentManifold** manifolds, int manifoldCount,
                                          btTypedConstraint** joints, int jointCount,
                                          const btContactSolverInfo& info, btIDebugDraw* drawer) override;
    btScalar solveSingleIteration(int iteration, btCollisionObject** bodies, int bodyCount,
                                  btPersistentManifold** manifolds, int manifoldCount,
                                  btTypedConstraint** joints, int jointCount, const btContactSolverInfo& info,
                                  btIDebugDraw* drawer) override;

private:
    /// A run of contact points between the same two bodies.
    struct Patch {
        int begin;
        int end;
        double lever;               ///< m
        btVector3 impulse{0, 0, 0}; ///< Angular, on the first body.
    };

    /// Returns the square of the change in their spin against each other.
    double resist(Patch& patch);

    std::vector<Patch> _patches;
};

} // namespace brisance
