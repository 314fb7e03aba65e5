#include "core/import/assimp/AssimpNodes.h"

#include "core/import/assimp/AssimpAxes.h"

namespace brisance {
namespace {

/// What Assimp's own viewer assumes for a file that states no rate.
constexpr double kDefaultTicksPerSecond = 25;
/// Seconds. A first key this late is taken for a shot's numbering, such as from frame 1001, and plays at
/// once. A shorter wait is taken as meant.
constexpr double kLateStart = 1;
/// Seconds before and after a jump at which its two poses are read. Well above the rounding of a key's time.
constexpr double kJumpMargin = 1e-9;
/// A relative change of scale below this is the noise of a baked channel.
constexpr float kScaleNoise = 1e-3F;
/// FBX pivots make Assimp split a node into a chain, whose links are named NODE, this, and their role.
constexpr std::string_view kFbxChainTag = "_$AssimpFbx$";

std::span<const aiVectorKey> positionKeys(const aiNodeAnim& keys) {
    return {keys.mPositionKeys, keys.mNumPositionKeys};
}
std::span<const aiQuatKey> rotationKeys(const aiNodeAnim& keys) {
    return {keys.mRotationKeys, keys.mNumRotationKeys};
}
std::span<const aiVectorKey> scalingKeys(const aiNodeAnim& keys) {
    return {keys.mScalingKeys, keys.mNumScalingKeys};
}

template <class AiKey, class AiValue>
void interpolateKeys(std::span<const AiKey> keys, double tick, AiValue& value) {
    if (keys.empty())
        return;
    const auto after = std::ranges::upper_bound(keys, tick, {}, &AiKey::mTime);
    if (after == keys.begin() || after == keys.end()) {
        value = (after == keys.begin() ? keys.front() : keys.back()).mValue;
        return;
    }
    const AiKey& before = *std::prev(after);
    Assimp::Interpolator<AiKey>()(value, before, *after,
                                  ai_real((tick - before.mTime) / (after->mTime - before.mTime)));
}

/// The name that the node has in the file that Assimp read.
std::string nameInFile(const aiNode& node) {
    const std::string_view name = node.mName.C_Str();
    return std::string(name.substr(0, name.find(kFbxChainTag)));
}

/// Each entry that is within single precision of a number of four digits becomes that number.
Transform snappedToDecimals(Transform transform) {
    constexpr double kTolerance = 4 * std::numeric_limits<float>::epsilon();
    for (int column = 0; column < 3; ++column) {
        const double scale = transform.linear().col(column).norm();
        for (int row = 0; row < 3 && scale > 0; ++row) {
            double& entry = transform.matrix()(row, column);
            if (const double decimal = roundedTo(entry, decadeOf(scale) / 1000);
                std::abs(decimal - entry) <= kTolerance * scale)
                entry = decimal;
        }
    }
    return transform;
}

} // namespace

AssimpNodes::AssimpNodes(const aiScene& scene, const Shape& shape, const SceneSupplement& supplement)
    : _supplement(supplement), _isFbx(isFbx(scene)), _shapeFromFile(shapeFromFile(scene, shape)) {
    if (supplement.snapsTransforms)
        _shapeFromFile = snappedToDecimals(_shapeFromFile);
    for (const aiAnimation* clip : std::span(scene.mAnimations, scene.mNumAnimations)) {
        const double rate = rateOf(*clip);
        std::set<std::string> inThisClip;
        for (const aiNodeAnim* keys : std::span(clip->mChannels, clip->mNumChannels)) {
            const auto [entry, isNew] = _channels.try_emplace(keys->mNodeName.C_Str(), Channel{keys, rate});
            if (inThisClip.insert(entry->first).second && !isNew)
                entry->second.hasUnplayedClip = true;
        }
    }
    _startTime = startTimeWith(firstKeyTime());
}

double AssimpNodes::startTimeWith(double firstKey) const {
    const double ofNodes = firstKeyTime();
    const double first = std::isfinite(ofNodes) ? ofNodes : firstKey;
    // An FBX take states its own start, which Assimp has subtracted.
    return !_isFbx && std::isfinite(first) && first >= kLateStart ? first : 0;
}

bool AssimpNodes::isPivot(const aiNode& node) {
    return nameInFile(node) != node.mName.C_Str();
}

std::string AssimpNodes::authoredName(const aiNode& node) const {
    const std::string name = nameInFile(node);
    const auto renamed = _supplement.authoredNames.find(name);
    return renamed == _supplement.authoredNames.end() ? name : renamed->second;
}

bool AssimpNodes::changesScale(const aiNode& node) const {
    const Channel* channel = channelOf(node);
    return channel != nullptr &&
           std::ranges::any_of(scalingKeys(*channel->keys), [&](const aiVectorKey& key) {
               const aiVector3D& first = channel->keys->mScalingKeys[0].mValue;
               return (key.mValue - first).Length() > kScaleNoise * first.Length();
           });
}

bool AssimpNodes::hasUnplayedClip(const aiNode& node) const {
    const Channel* channel = channelOf(node);
    return channel != nullptr && channel->hasUnplayedClip;
}

Transform AssimpNodes::shapeFromNode(const aiNode* node, double time) const {
    Transform fileFromNode = Transform::Identity();
    for (; node != nullptr; node = node->mParent)
        fileFromNode = parentFromNode(*node, time) * fileFromNode;
    return _shapeFromFile * fileFromNode;
}

std::vector<AnimationSample> AssimpNodes::sampleMotion(const aiNode& node) const {
    const Transform nodeFromRest = shapeFromNode(&node, 0).inverse();
    if (!nodeFromRest.matrix().allFinite())
        return {};
    std::set<double> keys{0};
    std::set<double> jumps;
    collectKeyTimes(&node, keys, jumps);
    // More samples between the keys, since the child of a turning parent moves along an arc.
    std::set<double> times = keys;
    for (auto key = keys.begin(); std::next(key) != keys.end(); ++key)
        for (const double part : {0.25, 0.5, 0.75})
            times.insert(std::lerp(*key, *std::next(key), part));

    std::vector<AnimationSample> samples;
    const auto add = [&](double time, double poseTime) {
        if (const Transform moved = shapeFromNode(&node, poseTime) * nodeFromRest;
            std::isfinite(time) && moved.matrix().allFinite())
            samples.push_back({time, moved});
    };
    for (const double time : times) {
        const bool isJump = jumps.contains(time);
        if (isJump)
            add(time, time - kJumpMargin);
        add(time, isJump ? time + kJumpMargin : time);
    }
    return samples;
}

double AssimpNodes::rateOf(const aiAnimation& clip) {
    return clip.mTicksPerSecond > 0 ? clip.mTicksPerSecond : kDefaultTicksPerSecond;
}

double AssimpNodes::lastKeyTime(const aiNode* node) const {
    std::set<double> keys{0};
    std::set<double> jumps;
    collectKeyTimes(node, keys, jumps);
    return *keys.rbegin();
}

double AssimpNodes::longestTranslation(const aiNode& node) const {
    // From the root down, since each translation is scaled by the nodes above it.
    std::vector<const aiNode*> path;
    for (const aiNode* link = &node; link != nullptr; link = link->mParent)
        path.push_back(link);
    double longest = 0;
    Eigen::Matrix3d shapeFromParent = _shapeFromFile.linear();
    for (auto link = path.rbegin(); link != path.rend(); ++link) {
        const Transform local = storedParentFromNode(**link, 0);
        // A pivot is added and subtracted again, so its rounding cancels.
        const std::string_view name = (*link)->mName.C_Str();
        if (!_isFbx || !(name.ends_with("Pivot") || name.ends_with("PivotInverse")))
            longest = std::max(longest, (shapeFromParent * local.translation()).norm());
        shapeFromParent *= local.linear();
    }
    return longest;
}

const AssimpNodes::Channel* AssimpNodes::channelOf(const aiNode& node) const {
    const auto found = _channels.find(node.mName.C_Str());
    return found == _channels.end() ? nullptr : &found->second;
}

double AssimpNodes::firstKeyTime() const {
    double first = std::numeric_limits<double>::infinity();
    for (const auto& entry : _channels) {
        const Channel& channel = entry.second;
        // Assimp gives a property that is not animated one key, at time 0.
        const auto consider = [&](const auto& keys) {
            if (keys.size() > 1)
                first = std::min(first, keys.front().mTime / channel.ticksPerSecond);
        };
        consider(positionKeys(*channel.keys));
        consider(rotationKeys(*channel.keys));
        consider(scalingKeys(*channel.keys));
    }
    return first;
}

Transform AssimpNodes::storedParentFromNode(const aiNode& node, double time) const {
    if (_isFbx && node.mParent == nullptr)
        return Transform::Identity();
    const Channel* channel = channelOf(node);
    if (channel == nullptr)
        return toTransform(node.mTransformation);
    aiVector3D scale;
    aiQuaternion rotation;
    aiVector3D position;
    node.mTransformation.Decompose(scale, rotation, position);
    const double tick = (_startTime + time) * channel->ticksPerSecond;
    // Parts are rigid, so they keep the scale that they start with.
    interpolateKeys(scalingKeys(*channel->keys), _startTime * channel->ticksPerSecond, scale);
    interpolateKeys(rotationKeys(*channel->keys), tick, rotation);
    interpolateKeys(positionKeys(*channel->keys), tick, position);
    return toTransform(aiMatrix4x4(scale, rotation.Normalize(), position));
}

Transform AssimpNodes::parentFromNode(const aiNode& node, double time) const {
    Transform transform = storedParentFromNode(node, time);
    if (_supplement.snapsTransforms)
        transform = snappedToDecimals(transform);
    if (_supplement.translations.empty())
        return transform;
    const std::string name = nameInFile(node);
    const bool startsChain = node.mParent == nullptr || nameInFile(*node.mParent) != name;
    if (const auto found = _supplement.translations.find(name);
        startsChain && found != _supplement.translations.end())
        transform.pretranslate(found->second);
    return transform;
}

void AssimpNodes::collectKeyTimes(const aiNode* node, std::set<double>& keys, std::set<double>& jumps) const {
    for (; node != nullptr; node = node->mParent) {
        const Channel* channel = channelOf(*node);
        if (channel == nullptr)
            continue;
        const auto collect = [&](const auto& track) {
            for (std::size_t i = 0; i < track.size(); ++i) {
                const double time = std::max(0.0, track[i].mTime / channel->ticksPerSecond - _startTime);
                keys.insert(time);
                if (i > 0 && time > 0 && track[i].mTime == track[i - 1].mTime &&
                    track[i].mValue != track[i - 1].mValue)
                    jumps.insert(time);
            }
        };
        collect(positionKeys(*channel->keys));
        collect(rotationKeys(*channel->keys));
    }
}

} // namespace brisance
