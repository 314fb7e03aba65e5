#include "core/cache/Frame.h"

#include "core/cache/SolverVersion.h"
#include "core/scene/Validation.h"
#include "core/support/Bytes.h"

#include <charconv>
#include <tbb/parallel_for.h>

namespace brisance {
namespace {

// After these come two blocks for each stored brick: its gas and its fire. Then come one each of debris,
// arrivals and the shards' sources, which release 0.1 did not write. Blocks after those are free for later
// use.
enum : std::size_t {
    kHeadBlock,
    kBodiesBlock,
    kParticlesBlock,
    kStainsBlock,
    kShardsBlock,
    kFirstBrickBlock
};

std::string encodeParticles(const ParticleFrame& particles) {
    ByteWriter out;
    out.put(particles.tracerArea);
    out.put(particles.dustMass);
    out.putList(particles.detonations);
    out.putList(particles.dust);
    out.putList(particles.tracers.ids());
    out.putList(particles.tracers.groups());
    return std::move(out.bytes());
}

ParticleFrame decodeParticles(std::string_view bytes) {
    ByteReader in(bytes);
    ParticleFrame particles;
    particles.tracerArea = in.get<double>();
    particles.dustMass = in.get<double>();
    particles.detonations = in.getList<Detonation>();
    particles.dust = in.getList<FrameDust>();
    auto ids = in.getList<FrameTracers::IdRun>();
    particles.tracers = {in.getList<TracerGroup, HugeVector<TracerGroup>>(), std::move(ids)};
    return particles;
}

std::string encodeDebris(const DebrisFrame& debris) {
    ByteWriter out;
    out.put(debris.origin);
    out.putList(debris.sparks);
    out.putList(debris.clods);
    out.putList(debris.puffs);
    return std::move(out.bytes());
}

DebrisFrame decodeDebris(std::string_view bytes) {
    ByteReader in(bytes);
    return {in.get<Vec3>(), in.getList<FrameSpark>(), in.getList<FrameClod>(), in.getList<FramePuff>()};
}

std::string encodeBodies(const std::vector<FrameBody>& bodies, std::span<const std::string> objectNames) {
    ByteWriter out;
    for (const FrameBody& body : bodies) {
        out.putBlock(
            std::string_view(body.name).substr(objectNames.empty() ? 0 : objectNames[body.object].size()));
        out.put(body.object);
        out.put(body.part);
        out.put(body.centre);
        out.put(body.state.pose.position);
        out.put(body.state.pose.rotation);
        out.put(body.state.velocity);
        out.put(body.state.spin);
    }
    return std::move(out.bytes());
}

std::vector<FrameBody> decodeBodies(std::string_view bytes) {
    std::vector<FrameBody> bodies;
    for (ByteReader in(bytes); !in.atEnd();)
        bodies.push_back(
            {std::string(in.getBlock()),
             in.get<int>(),
             in.get<int>(),
             in.get<Vec3>(),
             {{in.get<Vec3>(), in.get<decltype(Pose::rotation)>()}, in.get<Vec3>(), in.get<Vec3>()}});
    return bodies;
}

std::string encodeShards(const std::vector<FrameBody>& bodies) {
    ByteWriter out;
    for (std::uint32_t i = 0; i < bodies.size(); ++i) {
        const Shard* shard = bodies[i].shard.get();
        if (shard == nullptr)
            continue;
        std::vector<Vec3f> vertices(shard->mesh.vertices.size());
        std::ranges::transform(shard->mesh.vertices, vertices.begin(),
                               [](const Vec3& v) -> Vec3f { return v.cast<float>(); });
        out.put(i);
        out.put(std::uint32_t(shard->outerCount));
        out.putList(vertices);
        out.putList(shard->mesh.triangles);
    }
    return std::move(out.bytes());
}

void decodeShards(std::string_view bytes, std::string_view sourceBytes, std::vector<FrameBody>& bodies) {
    ByteReader sources(sourceBytes);
    for (ByteReader in(bytes); !in.atEnd();) {
        const auto body = in.get<std::uint32_t>();
        auto shard = std::make_shared<Shard>();
        shard->outerCount = in.get<std::uint32_t>();
        TriangleMesh& mesh = shard->mesh;
        for (const Vec3f& vertex : in.getList<Vec3f>())
            mesh.vertices.emplace_back(vertex.cast<double>());
        mesh.triangles = in.getList<Triangle>();
        if (!sources.atEnd()) {
            shard->sources = sources.getList<std::uint32_t>();
            shard->materials = sources.getList<std::uint8_t>();
        }
        const bool listsFit =
            (shard->sources.empty() || shard->sources.size() == shard->outerCount) &&
            (shard->materials.empty() || (shard->materials.size() == mesh.triangles.size() &&
                                          std::ranges::max(shard->materials) <= int(Material::Foam)));
        const auto hasBadIndex = [&](const Triangle& t) {
            return std::ranges::max(t) >= mesh.vertices.size();
        };
        if (body >= bodies.size() || !listsFit || shard->outerCount > mesh.triangles.size() ||
            std::ranges::any_of(mesh.triangles, hasBadIndex))
            throw Error("A frame holds a fragment with an invalid mesh. Bake the scene again.");
        bodies[body].shard = std::move(shard);
    }
}

std::string encodeSources(const std::vector<FrameBody>& bodies) {
    ByteWriter out;
    for (const FrameBody& body : bodies) {
        if (body.shard) {
            out.putList(body.shard->sources);
            out.putList(body.shard->materials);
        }
    }
    return std::move(out.bytes());
}

} // namespace

EncodedFrame encodeFrame(const FrameContents& contents, const GasGrid& gas, const Walls& walls,
                         const Burning& burning, Precision precision,
                         std::span<const std::string> objectNames) {
    const BrickLayout& layout = gas.layout();
    std::vector<int> bricks;
    for (int index = 0; index < layout.brickCount(); ++index)
        if (gas.brick(index) != nullptr ||
            (walls.brick(index) != nullptr && walls.brick(index)->solid().any()))
            bricks.push_back(index);

    const Air& air = gas.atmosphere().air();
    ByteWriter head;
    head.put(contents.index);
    head.put(contents.time);
    head.put(layout.origin);
    head.put(layout.voxel);
    head.put(layout.cells);
    head.put(std::array{air.pressure, air.temperature, air.gravity});
    head.putList(bricks);
    head.put(kSolverVersion);

    EncodedFrame blocks(kFirstBrickBlock + 2 * bricks.size());
    blocks[kHeadBlock] = std::move(head.bytes());
    blocks[kBodiesBlock] = encodeBodies(contents.bodies, objectNames);
    blocks[kShardsBlock] = encodeShards(contents.bodies);
    blocks[kParticlesBlock] = encodeParticles(contents.particles);
    ByteWriter stains;
    stains.putList(contents.stains);
    blocks[kStainsBlock] = std::move(stains.bytes());
    tbb::parallel_for(std::size_t(0), bricks.size(), [&](std::size_t i) {
        PackedBrick packed;
        packBrick(gas.brick(bricks[i]), walls.brick(bricks[i]), gas.atmosphere(),
                  layout.firstCell(bricks[i]).z(), packed, precision);
        blocks[kFirstBrickBlock + 2 * i] = compressBrick(packed, compressionLevelFor(precision));
        if (const FireBrick* fire = gas.fire(bricks[i]))
            blocks[kFirstBrickBlock + 2 * i + 1] =
                encodeFire(*gas.brick(bricks[i]), *fire, burning, precision);
    });
    blocks.push_back(encodeDebris(contents.debris));
    ByteWriter arrivals;
    arrivals.putList(contents.arrivals);
    blocks.push_back(std::move(arrivals.bytes()));
    blocks.push_back(encodeSources(contents.bodies));
    return blocks;
}

Frame::Frame(const Path& file, const FrameLabel& label)
    : _file(std::make_unique<SealedFile>(file, label.seal)) {
    ByteReader head(_file->block(kHeadBlock));
    _contents = {head.get<int>(), head.get<double>(), decodeBodies(_file->block(kBodiesBlock)),
                 decodeParticles(_file->block(kParticlesBlock)),
                 ByteReader(_file->block(kStainsBlock)).getList<Stain>()};
    for (FrameBody& body : _contents.bodies)
        if ((body.name.empty() || body.name.starts_with('#')) &&
            std::size_t(body.object) < label.objectNames.size())
            body.name.insert(0, label.objectNames[body.object]);
    const VoxelGrid grid{head.get<Vec3>(), head.get<double>(), head.get<Vec3i>()};
    const Air air{head.get<double>(), head.get<double>(), head.get<double>()};
    _bricks = head.getList<int>();
    const std::size_t block = kFirstBrickBlock + 2 * _bricks.size();
    decodeShards(_file->block(kShardsBlock),
                 block + 2 < _file->blocks().size() ? _file->block(block + 2) : "", _contents.bodies);
    if (block + 1 < _file->blocks().size()) {
        _contents.debris = decodeDebris(_file->block(block));
        _contents.arrivals = ByteReader(_file->block(block + 1)).getList<Arrival>();
    }
    _solver = head.atEnd() ? kFirstSolverVersion : head.get<int>();
    const Vec3 cells = grid.cells.cast<double>();
    if (!(grid.voxel > 0) || !grid.origin.allFinite() || cells.minCoeff() < 1 ||
        cells.maxCoeff() > kMaxCellsAlongAxis || cells.prod() > kMaxCells)
        throw Error(file.string() + " describes no valid grid. Bake the scene again.");
    _layout = BrickLayout(grid);
    if (!std::ranges::is_sorted(_bricks) ||
        (!_bricks.empty() && (_bricks.front() < 0 || _bricks.back() >= _layout.brickCount())))
        throw Error(file.string() + " lists bricks outside its grid. Bake the scene again.");
    _atmosphere = Atmosphere(air, _layout);
}

Frame::Frame(FrameContents contents, const Air& air, const BrickLayout& layout, std::vector<int> bricks,
             HugeVector<FrameBrick> gas)
    : _gas(std::move(gas)), _contents(std::move(contents)), _layout(layout), _atmosphere(air, layout),
      _bricks(std::move(bricks)), _solver(kSolverVersion) {}

std::size_t Frame::byteCount() const {
    return (_file ? _file->byteCount() : sizeof(FrameBrick) * _gas.size()) + _refinedBytes;
}

CellRange Frame::cellsWith(float smoke, float flame) const {
    std::vector<CellRange> ranges(_bricks.size());
    tbb::parallel_for(std::size_t(0), ranges.size(), [&](std::size_t b) {
        FrameBrick brick;
        read(_bricks[b], brick);
        _layout.forEachVoxel(_bricks[b], [&](const Vec3i& cell, int i) {
            if (brick.visible(i) >= smoke || brick.flame[i] >= flame)
                ranges[b].extend(cell);
        });
    });
    CellRange range;
    for (const CellRange& part : ranges)
        range.extend(part);
    return range;
}

void Frame::read(int brick, FrameBrick& values) const {
    const auto found = std::ranges::lower_bound(_bricks, brick);
    const bool stored = found != _bricks.end() && *found == brick;
    if (stored && !_file) {
        values = _gas[found - _bricks.begin()];
        return;
    }
    const auto block = [&](int part) {
        return stored ? _file->block(kFirstBrickBlock + 2 * (found - _bricks.begin()) + part)
                      : std::string_view();
    };
    decodeBrick(block(0), _atmosphere, _layout.firstCell(brick).z(), values);
    decodeFire(block(1), values);
    if (!_smokeMask)
        return;
    _layout.forEachVoxel(brick, [&](const Vec3i& cell, int i) {
        if (values.isSolid(i) || (values.visible(i) == 0 && values.flame[i] == 0))
            return;
        const float share = _smokeMask(_layout.centre(cell));
        for (FrameBrick::Values* field : {&values.productShare, &values.smoke, &values.flame})
            (*field)[i] *= share;
    });
}

int FrameBody::number() const {
    int number = 0;
    if (const auto mark = name.rfind('#'); shard && mark != std::string::npos)
        std::from_chars(name.data() + mark + 1, name.data() + name.size(), number);
    return number;
}

Transform FrameBody::worldFromShape(const Vec3& scale) const {
    return state.pose.worldFromBody() * Eigen::Translation3d(-centre) * Eigen::Scaling(scale);
}

} // namespace brisance
