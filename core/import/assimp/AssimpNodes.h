#pragma once // Internal: see app/api.

#include "core/import/assimp/AssimpScene.h"

#include <set>

struct aiAnimation;
struct aiNode;
struct aiNodeAnim;

namespace brisance {

/// Where the nodes of an aiScene are at any time. All of the file's clips play at once, as in Blender; a node
/// that is in several follows the first.
class AssimpNodes {
public:
    AssimpNodes(const aiScene& scene, const Shape& shape, const SceneSupplement& supplement);

    std::string authoredName(const aiNode& node) const;
    /// Whether Assimp made it up, to hold a step of an FBX node's transform.
    static bool isPivot(const aiNode& node);
    bool isAnimated(const aiNode& node) const { return channelOf(node) != nullptr; }
    bool changesScale(const aiNode& node) const;
    /// Whether a later clip, which is not played, animates it too.
    bool hasUnplayedClip(const aiNode& node) const;

    /// `time` is in seconds from the start of the animation. A null node stands for the file's own space.
    Transform shapeFromNode(const aiNode* node, double time) const;
    /// How the node moves from where it starts. Empty if it starts with a scale of zero.
    std::vector<AnimationSample> sampleMotion(const aiNode& node) const;
    /// Of the node and its ancestors, in seconds from the start.
    double lastKeyTime(const aiNode* node) const;
    double startTime() const { return _startTime; }
    /// The same for keys of something else that start then, which set it if no node has any.
    double startTimeWith(double firstKey) const;
    /// Ticks a second.
    static double rateOf(const aiAnimation& clip);
    /// The longest single-precision translation that places the node, in metres.
    double longestTranslation(const aiNode& node) const;

private:
    struct Channel {
        const aiNodeAnim* keys = nullptr;
        double ticksPerSecond = 0;
        bool hasUnplayedClip = false;
    };

    const Channel* channelOf(const aiNode& node) const;
    double firstKeyTime() const;
    Transform storedParentFromNode(const aiNode& node, double time) const;
    Transform parentFromNode(const aiNode& node, double time) const;
    /// Adds the times of the keys of the node and its ancestors, and apart those at which one of them jumps.
    void collectKeyTimes(const aiNode* node, std::set<double>& keys, std::set<double>& jumps) const;

    const SceneSupplement& _supplement;
    bool _isFbx;
    Transform _shapeFromFile;
    std::map<std::string, Channel> _channels;
    double _startTime = 0; ///< The second of the file's timeline that plays at time 0.
};

} // namespace brisance
