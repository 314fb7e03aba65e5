#include "core/shot/Collect.h"

#include "core/cache/CacheCopy.h"
#include "core/import/MeshImport.h"
#include "core/scene/SceneFile.h"
#include "core/shot/PlacedEffects.h"
#include "core/support/Error.h"
#include "core/support/NamePattern.h"
#include "core/support/Text.h"
#include <fstream>
#include <map>

namespace brisance {

namespace {

namespace fs = std::filesystem;

bool haveSameBytes(const Path& a, const Path& b) {
    std::error_code unreadable;
    std::ifstream first(a, std::ios::binary);
    std::ifstream second(b, std::ios::binary);
    return fs::file_size(a, unreadable) == fs::file_size(b, unreadable) && first && second &&
           std::equal(std::istreambuf_iterator<char>(first), {}, std::istreambuf_iterator<char>(second));
}

std::vector<Path> picturesOf(const Path& plate) {
    const NamePattern pattern(plate.filename().string());
    std::error_code missing;
    std::vector<Path> pictures;
    for (const auto& entry : fs::directory_iterator(plate.parent_path(), missing))
        if (pattern.matches(entry.path().filename().string()) && entry.is_regular_file(missing))
            pictures.push_back(entry.path());
    return pictures;
}

Path commonFolder(const std::vector<Path>& files) {
    Path folder = files.front().parent_path();
    for (const Path& file : files)
        while (folder.has_relative_path() && *file.lexically_relative(folder).begin() == "..")
            folder = folder.parent_path();
    return folder;
}

/// Plans every copy before it makes any, so that a refusal leaves nothing behind.
class Collector {
public:
    Collector(Path folder, std::stop_token stop) : _folder(std::move(folder)), _stop(std::move(stop)) {}

    void addMeshes(Scene& scene) {
        for (Charge& charge : scene.charges)
            addMesh(charge, "charge");
        for (Object& object : scene.objects)
            addMesh(object, "object");
        for (Force& force : scene.forces)
            addMesh(force, "force");
        for (Camera& camera : scene.cameras)
            addCamera(camera);
    }

    void addPlate(RenderSettings& render) {
        if (render.plate.empty())
            return;
        if (const std::vector<Path> pictures = picturesOf(render.plate); !pictures.empty())
            render.plate = place(render.plate, pictures, "plates");
        else if (render.backdrop == Backdrop::Plate)
            throw InputError("render.plate: " + inQuotes(render.plate) + " is missing.");
    }

    void addEnvironment(RenderSettings& render) {
        if (render.environment.empty())
            return;
        if (!fs::is_regular_file(render.environment))
            throw InputError("render.environment: " + inQuotes(render.environment) + " is missing.");
        render.environment = place(render.environment, {render.environment}, "plates");
    }

    void copy() const {
        for (const auto& [target, source] : _copies) {
            checkStop();
            if (fs::exists(target))
                continue;
            createFolder(target.parent_path());
            replaceFile(target, readFile(source), Durability::Power);
        }
    }

private:
    void addMesh(Placed& placed, const std::string& kind) {
        checkStop();
        Shape& shape = placed.shape;
        const bool needed = placed.enabled && shape.type == ShapeType::Mesh;
        if (shape.file.empty() && !needed)
            return;
        std::string& placedAt = _meshes[shape.file];
        try {
            if (placedAt.empty()) {
                placedAt = placeModel(shape.file, importMesh(shape, _stop));
            }
            shape.file = placedAt;
        } catch (const InputError& error) {
            if (needed)
                throw InputError(kind + " " + inQuotes(placed.name) + ": " + error.what());
        }
    }

    std::string placeModel(const Path& named, const MeshFile& model) {
        std::vector<Path> files = model.companions;
        std::ranges::copy_if(model.textureFiles, std::back_inserter(files),
                             [](const Path& file) { return fs::is_regular_file(file); });
        files.push_back(named);
        return place(named, files, "meshes");
    }

    void addCamera(Camera& camera) {
        try {
            if (!camera.file.empty())
                camera.file = placeModel(camera.file, importCameras(camera.file, _stop));
        } catch (const InputError& error) {
            throw InputError("camera " + inQuotes(camera.name) + ": " + error.what());
        }
    }

    void checkStop() const {
        if (_stop.stop_requested())
            throw Error("Collecting was cancelled.");
    }

    /// Finds room for files that must keep their places among each other, and returns where `named` will be.
    std::string place(const Path& named, const std::vector<Path>& files, const std::string& kind) {
        const Path base = commonFolder(files);
        for (int attempt = 1;; ++attempt) {
            const Path room = attempt == 1 ? _folder / kind : _folder / kind / std::to_string(attempt);
            const auto targetOf = [&](const Path& file) { return room / file.lexically_relative(base); };
            if (!std::ranges::all_of(files, [&](const Path& file) { return isFree(targetOf(file), file); }))
                continue;
            for (const Path& file : files)
                _copies[targetOf(file)] = file;
            return targetOf(named).string();
        }
    }

    bool isFree(const Path& target, const Path& source) const {
        const auto planned = _copies.find(target);
        if (planned != _copies.end())
            return haveSameBytes(planned->second, source);
        std::error_code unreadable;
        return !fs::exists(target, unreadable) || haveSameBytes(target, source);
    }

    Path _folder;
    std::stop_token _stop;
    std::map<Path, Path> _copies;               ///< Each target's source.
    std::map<std::string, std::string> _meshes; ///< Where each will be.
};

/// Points the enabled effects at a folder of their own for each scene and cache. Returns one that is to be
/// collected as each of those files, as it was.
std::map<Path, Effect> placeEffectFiles(Scene& scene, const Path& folder) {
    std::map<std::pair<Path, Path>, Path> targets;
    std::map<Path, Effect> sources;
    for (Effect& effect : scene.effects) {
        if (!effect.enabled)
            continue;
        const Path room = folder / "effects" / std::to_string(targets.size() + 1);
        const Path& target =
            targets.try_emplace(filesOf(effect), room / Path(effect.scene).filename()).first->second;
        sources.try_emplace(target, effect);
        effect.scene = target.string();
        effect.cache.clear();
    }
    return sources;
}

/// With its frames, which the shot cannot do without.
void collectEffect(const Effect& effect, const Path& target, const std::stop_token& stop) {
    const auto [file, folder] = filesOf(effect);
    const Scene scene = loadScene(file);
    collectScene(scene, file, target.parent_path(), stop);
    if (const Cache cache(folder); cache.manifest())
        shareFrames(cache, cache.frameCount(), scene, defaultCacheFolder(target), stop);
    if (stop.stop_requested())
        throw Error("Collecting was cancelled.");
}

} // namespace

Path collectScene(const Scene& scene, const Path& sceneFile, const Path& folder,
                  const std::stop_token& stop) {
    Path file = fs::absolute(folder / (sceneFile.empty() ? "untitled.brisance" : sceneFile.filename()))
                    .lexically_normal();
    Scene collected = scene;
    Collector collector(file.parent_path(), stop);
    collector.addMeshes(collected);
    collector.addPlate(collected.render);
    collector.addEnvironment(collected.render);
    ModelLibrary library;
    placeEffects(scene, library, sceneFile).requireWhole(scene);
    const std::map<Path, Effect> effects = placeEffectFiles(collected, file.parent_path());
    if (std::error_code unreadable;
        fs::exists(file, unreadable) && readFile(file) != formatScene(collected, file.parent_path()))
        throw InputError(inQuotes(file.string()) +
                         " exists already, and is another scene. Choose another folder, or remove it.");
    createFolder(file.parent_path());
    collector.copy();
    for (const auto& [target, effect] : effects)
        collectEffect(effect, target, stop);
    saveScene(collected, file);
    return file;
}

Scene collectMeshes(Scene scene, const Path& folder, const std::stop_token& stop) {
    Collector collector(fs::absolute(folder).lexically_normal(), stop);
    collector.addMeshes(scene);
    collector.copy();
    return scene;
}

} // namespace brisance
