#pragma once // Internal: see app/api.

#include "core/solids/bodies/Impulse.h"
#include "core/solids/contact/RollingSolver.h"
#include "core/solids/contact/TimeOfImpact.h"

#include <map>
#include <memory>
#include <vector>

namespace brisance {

/// What Bullet's world is built from. It is a base of ContactWorld so that it is made first, and goes last.
struct BulletParts {
    BulletParts();

    btDefaultCollisionConfiguration configuration;
    btCollisionDispatcher dispatcher{&configuration};
    btDbvtBroadphase broadphase;
    RollingSolver solver;
};

/// Bullet's contacts and impulses, with continuous collision detection: however long a step is, no body moves
/// far into another. Bullet's own kind sweeps only a sphere, against bodies that it takes to stand still.
class ContactWorld : private BulletParts, private btDiscreteDynamicsWorld {
public:
    /// How a body is swept.
    struct Sweeping {
        /// How far it may sink into another in one step, m. A body that no contact can move needs none.
        double tolerance = std::numeric_limits<double>::infinity();
        /// Rubble is not swept against other rubble, and never has a step cut for it. There is too much.
        bool isRubble = false;
        /// An overlap of up to this is left as it is, m.
        double slop = 0;
    };

    explicit ContactWorld(double gravity);
    ContactWorld(const ContactWorld&) = delete;
    ContactWorld& operator=(const ContactWorld&) = delete;
    ~ContactWorld() override;

    /// `group` and `meets` are Bullet's collision filter. The shape must outlive the world.
    btRigidBody& add(const btRigidBody::btRigidBodyConstructionInfo& info, int group, int meets,
                     const Sweeping& sweeping) {
        return insert(_members.size(), info, group, meets, sweeping);
    }
    /// Adds it before the body that has that index now.
    btRigidBody& insert(std::size_t index, const btRigidBody::btRigidBodyConstructionInfo& info, int group,
                        int meets, const Sweeping& sweeping);
    void erase(std::size_t index);
    /// In the order in which they were added.
    btRigidBody& body(std::size_t index) { return *_members[index].body; }

    /// Kinematic bodies move too, at the velocities that they have been given.
    void advance(double dt);
    /// Has the impulses on that body listed from now on.
    void report(std::size_t index) { _members[index].isReported = true; }
    /// Of the last call to advance.
    const std::vector<Impulse>& impulses() const { return _impulses; }
    /// Whether its path in that call ended at an impact.
    bool wasStopped(std::size_t index) const { return _members[index].wasStopped; }

private:
    struct Member {
        std::unique_ptr<btRigidBody> body;
        Sweeping sweeping;
        double radius = 0;
        BodyPath path;
        bool wasStopped = false; ///< Its last path ended at an impact.
        bool isReported = false;
        bool isSinking = false; ///< It is in fast contact, and already overlaps by much of its tolerance.

        bool isDynamic() const { return body->getInvMass() > 0; }
        double turningTravel() const { return radius * path.rotation.length(); }
    };
    struct Impact {
        double time;
        int first; ///< A dynamic body.
        int second;
        btVector3 normal; ///< This and the next are as in Touch.
        btVector3 lift;
    };

    void solveContacts(double dt, bool startsStep);
    void renumberFrom(std::size_t index);
    /// The least that Bullet has found between each pair of which one has just been stopped, m.
    std::map<std::pair<int, int>, double> gapsAfterImpacts();
    void keepRealContacts();
    /// Lists the reported contacts with their speeds, and returns where the solver will leave their impulses.
    std::vector<const btManifoldPoint*> listImpulses();
    void correctFreeFall(const std::vector<btVector3>& velocitiesBefore, double dt);
    /// Returns the bodies that move far enough to need sweeping.
    std::vector<int> planPaths(double dt);
    std::vector<std::pair<int, int>> pairsAlongPaths(const std::vector<int>& movers);
    /// In the order of their times.
    std::vector<Impact> findImpacts(const std::vector<int>& movers, bool betweenDynamic);
    double relativeTravel(int first, int second) const;
    double timeToCutAt(const std::vector<Impact>& impacts) const;
    void liftOut(const Impact& impact);
    /// Returns the bodies that go on along new lines.
    std::vector<int> stopAt(const std::vector<Impact>& impacts, bool slide);
    void followPaths();

    std::vector<Member> _members;
    std::vector<Impulse> _impulses;
};

} // namespace brisance
