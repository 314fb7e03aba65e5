#pragma once // Internal: see app/api.

#include "core/cache/FrameJob.h"
#include "core/support/Released.h"
#include <map>

namespace brisance {

/// A shape that a body has for some frames, in the body's own space.
struct BodyShape {
    std::vector<Vec3f> positions;
    std::vector<Vec3f> normals; ///< One a position; or none, for flat faces.
    std::vector<Triangle> triangles;
    std::size_t outerCount = 0;    ///< The triangles after these are the faces of cracks.
    std::vector<FrameRange> shown; ///< Ascending.

    // Of a model that has an Appearance. Its sections divide the outer triangles.
    std::vector<Vec2f> uvs{};
    std::vector<Vec3f> colours{};
    struct Section {
        std::size_t end;
        const SurfaceMaterial* material; ///< Null for the object's own.
    };
    std::vector<Section> sections{};

    bool hasCracks() const { return outerCount < triangles.size(); }
    /// Whether it is shown at the range's first frame, and then each time at which that changes. Those are
    /// half-way between frames, where no shutter is open.
    std::vector<std::pair<double, bool>> visibilityKeys(const FrameRange& range) const;
    BRISANCE_RELEASED std::vector<std::pair<double, bool>> showings(const FrameRange& range) const {
        return visibilityKeys(range);
    }
};

/// An object, an animated part or a fragment, through the shot.
struct BodyTrack {
    struct Key {
        int frame;
        Pose pose;
    };
    std::string name;
    int object = 0;
    std::vector<Key> keys; ///< One, if it is fixed. Each rotation is the short way round from the one before.
    std::vector<BodyShape> shapes; ///< Several if it flexes or loses pieces.
    /// What the artist calls it, and its own space in the body's: with these it can drive their model.
    std::string partName{};
    Transform bodyFromModel = Transform::Identity();

    struct Sample {
        double frame;
        Pose pose;
    };
    /// Where it turns too far from one key to the next for a reader to tell which way. Ascending.
    std::vector<Sample> inBetweens{};
    /// The keys and those, in order. Each rotation is the short way round from the one before.
    std::vector<Sample> samples() const;
};

/// Regroups the cache's bodies, which come a frame at a time, into one track for each.
class BodyTracker {
public:
    /// Starts with the fixed objects. Refers to the stage, which must outlive it.
    BodyTracker(const Stage& stage, const FrameRange& range);

    /// Frames must come in order. Throws Error for a body that the stage has no shape for.
    void add(int frame, const std::vector<FrameBody>& bodies);
    std::vector<BodyTrack> take() { return std::move(_tracks); }

private:
    BodyShape shapeOf(const FrameBody& body, int frame) const;
    /// Null for the whole of an object.
    const Model::Part* partOf(const FrameBody& body) const;
    bool isSameShape(const Shard* before, const FrameBody& body) const;

    const Stage& _stage;
    ShotTiming _timing;
    std::vector<BodyTrack> _tracks;
    std::map<std::pair<int, std::string>, std::size_t> _trackOf;
    std::map<std::size_t, std::shared_ptr<const Shard>>
        _latestShards; ///< What each track's last shape was made from.
    std::map<std::size_t, Vec3> _latestSpins;
};

} // namespace brisance
