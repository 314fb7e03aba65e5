#pragma once // Internal: see app/api.

#include "core/cache/BrickCodec.h"
#include "core/cache/SealedFile.h"
#include "core/gas/GasGrid.h"
#include "core/gas/walls/Walls.h"
#include "core/geometry/Shard.h"
#include "core/particles/BlastRecord.h"
#include "core/particles/ParticleFrame.h"
#include "core/particles/debris/DebrisFrame.h"
#include "core/scene/Scene.h"
#include "core/solids/bodies/Pose.h"
#include "core/volume/SparseVolume.h"

namespace brisance {

/// A moving body at one frame.
struct FrameBody {
    std::string name;
    int object = 0; ///< Its place in the scene's objects.
    int part = -1;  ///< Which animated part of that object's mesh; -1 for all of it.
    Vec3 centre;    ///< Of mass, in the object's scaled shape.
    BodyState state;
    /// For a breakable object and each of its fragments: what it is now, in place of the object's shape.
    /// `state.pose` alone places it.
    std::shared_ptr<const Shard> shard{};

    Transform worldFromShape(const Vec3& scale) const;
    /// Among its object's fragments, from 1; 0 if it is none.
    int number() const;
};

/// What a frame holds besides the gas.
struct FrameContents {
    int index = 0; ///< From 0: in the bake, or else in the shot that plays it.
    double time = 0;
    std::vector<FrameBody> bodies;
    ParticleFrame particles;
    std::vector<Stain> stains;
    DebrisFrame debris{};
    std::vector<Arrival> arrivals{}; ///< Those so far.
};

/// The blocks of a frame's file.
using EncodedFrame = std::vector<std::string>;
/// Bodies are stored without those names of their objects, so that the frame outlives a new name.
EncodedFrame encodeFrame(const FrameContents& contents, const GasGrid& gas, const Walls& walls,
                         const Burning& burning = {}, Precision precision = Precision::Full,
                         std::span<const std::string> objectNames = {});

/// What a frame's file must be sealed with, and the names of its scene's objects. A body that is stored with
/// no name, or with only a number such as "#2", takes its object's before that.
struct FrameLabel {
    std::uint64_t seal = 0;
    std::span<const std::string> objectNames{};
};

/// A frame read from the disk. It stays compressed in memory, and bricks are unpacked as they are asked for.
class Frame {
public:
    /// Throws Error.
    Frame(const Path& file, const FrameLabel& label);
    BRISANCE_RELEASED Frame(const Path& file, std::uint64_t fingerprint);
    /// One that was made in memory. `gas` has the values of the bricks that are listed.
    Frame(FrameContents contents, const Air& air, const BrickLayout& layout, std::vector<int> bricks = {},
          HugeVector<FrameBrick> gas = {});

    const FrameContents& contents() const { return _contents; }
    const BrickLayout& layout() const { return _layout; }
    const Atmosphere& atmosphere() const { return _atmosphere; }
    /// Ascending. All others are still air.
    const std::vector<int>& storedBricks() const { return _bricks; }
    std::size_t byteCount() const;
    /// For the shot that plays it, which numbers it anew and may leave things out.
    FrameContents& editContents() { return _contents; }
    /// The version of the solver that baked it.
    int solver() const { return _solver; }

    /// Any brick of the layout. Safe from several threads.
    void read(int brick, FrameBrick& values) const;
    /// The bounds of the voxels that have at least that much visible smoke, or that much flame.
    CellRange cellsWith(float smoke, float flame) const;
    /// The finer fire, smoke and dust, unpacked for the caller. Null unless the frame was loaded with them.
    std::shared_ptr<const SparseVolume> refined() const {
        return _unpackRefined ? _unpackRefined() : nullptr;
    }
    bool isRefined() const { return static_cast<bool>(_unpackRefined); }
    /// `bytes` is the memory that `unpack` holds.
    void setRefined(std::size_t bytes, std::function<std::shared_ptr<const SparseVolume>()> unpack) {
        _refinedBytes = bytes;
        _unpackRefined = std::move(unpack);
    }
    /// Smoke and flame are then read multiplied by that function of their place in the world.
    void setSmokeMask(std::function<float(const Vec3&)> mask) { _smokeMask = std::move(mask); }

private:
    std::unique_ptr<const SealedFile> _file; ///< Null if it was made in memory.
    HugeVector<FrameBrick> _gas;             ///< In place of that.
    FrameContents _contents;
    BrickLayout _layout;
    Atmosphere _atmosphere;
    std::vector<int> _bricks;
    std::function<std::shared_ptr<const SparseVolume>()> _unpackRefined;
    std::size_t _refinedBytes = 0;
    std::function<float(const Vec3&)> _smokeMask;
    int _solver = 0;
};

} // namespace brisance
