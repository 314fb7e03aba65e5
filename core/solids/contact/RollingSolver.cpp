#include "core/solids/contact/RollingSolver.h"

#include <algorithm>
#include <utility>

namespace brisance {
namespace {

/// The coefficient of rolling resistance: the lever, as a share of the radius. It is that of a hard wheel on
/// firm soil or gravel, where a ball at walking pace rolls a few metres.
constexpr double kRollingResistance = 0.05;

/// The radius on which a body could roll is half its middle side, be it a ball, a disc or a rod.
double leverOf(const btSolverBody& body) {
    if (body.m_originalBody == nullptr || body.m_originalBody->getInvMass() == 0)
        return std::numeric_limits<double>::infinity();
    btVector3 low;
    btVector3 high;
    body.m_originalBody->getCollisionShape()->getAabb(btTransform::getIdentity(), low, high);
    const Vec3 sides = fromBullet(high - low);
    return kRollingResistance * (sides.sum() - sides.minCoeff() - sides.maxCoeff()) / 2;
}

btVector3 spinOf(const btSolverBody& body) {
    return body.m_originalBody == nullptr
               ? btVector3(0, 0, 0)
               : body.m_angularVelocity + body.m_externalTorqueImpulse + body.m_deltaAngularVelocity;
}

btVector3 spinGainedBy(const btSolverBody& body, const btVector3& impulse) {
    return body.m_originalBody == nullptr ? btVector3(0, 0, 0)
                                          : body.m_originalBody->getInvInertiaTensorWorld() * impulse;
}

} // namespace

btScalar RollingSolver::solveGroupCacheFriendlySetup(btCollisionObject** bodies, int bodyCount,
                                                     btPersistentManifold** manifolds, int manifoldCount,
                                                     btTypedConstraint** joints, int jointCount,
                                                     const btContactSolverInfo& info, btIDebugDraw* drawer) {
    const btScalar result = btSequentialImpulseConstraintSolver::solveGroupCacheFriendlySetup(
        bodies, bodyCount, manifolds, manifoldCount, joints, jointCount, info, drawer);
    const btConstraintArray& points = m_tmpSolverContactConstraintPool;
    const auto endsOf = [&](int i) {
        return std::pair(points[i].m_solverBodyIdA, points[i].m_solverBodyIdB);
    };
    _patches.clear();
    for (int i = 0; i < points.size(); ++i) {
        const auto [first, second] = endsOf(i);
        if (i > 0 && endsOf(i - 1) == endsOf(i))
            ++_patches.back().end;
        else
            _patches.push_back(
                {i, i + 1,
                 std::min(leverOf(m_tmpSolverBodyPool[first]), leverOf(m_tmpSolverBodyPool[second]))});
    }
    return result;
}

btScalar RollingSolver::solveSingleIteration(int iteration, btCollisionObject** bodies, int bodyCount,
                                             btPersistentManifold** manifolds, int manifoldCount,
                                             btTypedConstraint** joints, int jointCount,
                                             const btContactSolverInfo& info, btIDebugDraw* drawer) {
    // First, so that what the iterations leave unsolved is this, and not an overlap.
    double residual = 0;
    for (Patch& patch : _patches)
        residual = std::max(residual, resist(patch));
    return std::max(residual, btSequentialImpulseConstraintSolver::solveSingleIteration(
                                  iteration, bodies, bodyCount, manifolds, manifoldCount, joints, jointCount,
                                  info, drawer));
}

/// A step of projected Gauss-Seidel, as friction takes.
double RollingSolver::resist(Patch& patch) {
    const btConstraintArray& points = m_tmpSolverContactConstraintPool;
    btSolverBody& first = m_tmpSolverBodyPool[points[patch.begin].m_solverBodyIdA];
    btSolverBody& second = m_tmpSolverBodyPool[points[patch.begin].m_solverBodyIdB];
    const auto slowingBy = [&](const btVector3& impulse) {
        return spinGainedBy(first, impulse) + spinGainedBy(second, impulse);
    };
    double pressing = 0;
    for (int i = patch.begin; i < patch.end; ++i)
        pressing += points[i].m_appliedImpulse;
    if (pressing == 0 && patch.impulse.isZero())
        return 0;
    const btVector3 spin = spinOf(first) - spinOf(second);
    const double mobility = spin.dot(slowingBy(spin));
    if (!(mobility > 0))
        return 0;
    btVector3 wanted = patch.impulse - spin.length2() / mobility * spin;
    if (const double most = patch.lever * pressing; wanted.length() > most)
        wanted *= most / wanted.length();
    const btVector3 change = wanted - std::exchange(patch.impulse, wanted);
    first.m_deltaAngularVelocity += spinGainedBy(first, change);
    second.m_deltaAngularVelocity -= spinGainedBy(second, change);
    return slowingBy(change).length2();
}

} // namespace brisance
