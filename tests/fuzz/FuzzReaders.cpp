// A libFuzzer target, which scripts/fuzz builds. A reader may refuse its input with an Error, and nothing
// else.
#include "core/cache/Cache.h"
#include "core/cache/ProbeHistory.h"
#include "core/cache/RefinedCache.h"
#include "core/import/MeshReaderProtocol.h"
#include "core/scene/SceneFile.h"
#include "core/support/Bytes.h"
#include "core/support/Text.h"
#include "core/volume/VolumeCodec.h"

#include <unistd.h>

namespace brisance {
namespace {

struct FuzzFolder {
    FuzzFolder() { createFolder(path); }
    ~FuzzFolder() { std::filesystem::remove_all(path); }
    const Path path =
        std::filesystem::temp_directory_path() / ("brisance-fuzz-" + std::to_string(::getpid()));
};

template <class Read>
void mayRefuse(const Read& read) {
    try {
        read();
    } catch (const Error&) {
    }
}

/// A scene that is accepted must be saved and read back the same.
void readScene(std::string_view text, const std::vector<std::string>& overrides) {
    std::optional<Scene> scene;
    mayRefuse([&] { scene = parseScene(text, "/shot", overrides); });
    if (scene && bakeSignature(parseScene(formatScene(*scene, "/shot"), "/shot")) != bakeSignature(*scene))
        std::abort();
}

void readFrame(const Path& file, std::uint64_t fingerprint) {
    const Frame frame(file, FrameLabel{fingerprint});
    const auto brick = std::make_unique<FrameBrick>();
    for (const int index : frame.storedBricks())
        frame.read(index, *brick);
    frame.contents().particles.tracers.unpacked();
    for (const FrameBody& body : frame.contents().bodies)
        if (body.shard)
            body.shard->mesh.bounds(body.shard->inner());
}

/// No mutation gets past a checksum, so the blocks are also tried with a true one.
void readCacheFile(std::string_view bytes, const Path& file) {
    replaceFile(file, bytes);
    mayRefuse([&] { readFrame(file, 0); });
    std::vector<std::string_view> blocks;
    mayRefuse([&] {
        ByteReader in(bytes);
        in.get<std::array<char, 24>>();
        while (!in.atEnd())
            blocks.push_back(in.getBlock());
    });
    writeSealedFile(file, 0, blocks);
    mayRefuse([&] { readFrame(file, 0); });
    mayRefuse([&] {
        const SealedFile sealed(file, 0);
        const SparseVolume volume = decodeVolume([&](std::size_t block) { return sealed.block(block); });
        for (const Vec3i& brick : volume.set.all())
            volume.set.find(brick);
    });
}

} // namespace
} // namespace brisance

/// No file holds a reply of the mesh reader, so one is written to the corpus, with an item in each list.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** /*arguments*/) {
    using namespace brisance;
    MeshFile file;
    file.companions = file.textureFiles = {"paint.png"};
    file.warnings = file.partNames = {"door"};
    file.partTree = {{{"door"}}, 1};
    file.materials.emplace_back();
    file.cameras.emplace_back();
    file.parts.emplace_back().mesh = {{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {{0, 1, 2}}};
    createFolder("corpus");
    replaceFile("corpus/mesh-reply", encodeMeshReply(file));
    return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace brisance;
    static const FuzzFolder folder;
    const std::string_view bytes = bytesOf(data, size);
    if (bytes.starts_with("BRIS")) {
        readCacheFile(bytes, folder.path / "frame");
        return 0;
    }
    readScene(bytes, {});
    readScene(R"({"format": 1, "charges": [{}], "objects": [{"keys": [{}]}]})", split(bytes, '\n'));
    replaceFile(folder.path / "probes.csv", bytes);
    mayRefuse([&] { readProbeHistories(folder.path); });
    replaceFile(folder.path / "brisance-cache.json", bytes);
    mayRefuse([&] { Cache(folder.path).frameCount(); });
    createFolder(folder.path / RefinedCache::kFolderName);
    for (const Path& file :
         {folder.path / Cache::kReportName, folder.path / RefinedCache::kFolderName / "refined.json"})
        replaceFile(file, bytes);
    mayRefuse([&] { RefinedCache(Cache(folder.path), Scene()).frameCount(); });
    mayRefuse([&] { decodeMeshReply(bytes); });
    return 0;
}
