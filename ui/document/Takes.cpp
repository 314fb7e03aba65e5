#include "ui/document/Takes.h"

#include "core/cache/CacheCopy.h"
#include "core/cache/RefinedCache.h"
#include "core/scene/KeyEdits.h"
#include "core/scene/SceneFile.h"
#include "core/shot/Collect.h"
#include "core/support/Error.h"
#include "ui/document/Edits.h"

namespace brisance {

namespace {

namespace fs = std::filesystem;

int takeNumber(const Path& file) {
    const QString stem = QString::fromStdString(file.stem().string());
    return stem.startsWith("take-") ? stem.mid(5).toInt() : 0;
}

/// Counts caches too, which a take that was cut short may have left.
int lastTakeNumber(const Path& folder) {
    int last = 0;
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(folder, missing))
        last = std::max(last, takeNumber(entry.path()));
    return last;
}

Path takeFile(const Path& folder, int number) {
    return folder / ("take-" + std::to_string(number) + ".brisance");
}

/// The scene as the artist had it, whose paths lead to the meshes that they go on working on.
Path authoredFile(const Path& take) {
    return defaultCacheFolder(take) / "authored.brisance";
}

/// The scene file comes last, and so marks a take as whole.
void writeTake(const Scene& scene, const Scene& authored, const Cache& cache, int frames, const Path& take,
               const std::stop_token& stop) {
    const Path folder = defaultCacheFolder(take);
    createFolder(folder);
    try {
        shareFrames(cache, frames, scene, folder, stop);
        const Scene kept = collectMeshes(scene, folder, stop);
        saveScene(authored, authoredFile(take));
        if (stop.stop_requested() || !cache.manifest() ||
            Cache(cache.folder()).manifest().value_or(Cache::Manifest()).bakeId() !=
                cache.manifest()->bakeId())
            throw Error("Another bake replaced its frames meanwhile.");
        saveScene(kept, take);
    } catch (const std::exception&) {
        std::error_code ignored;
        fs::remove_all(folder, ignored);
        throw;
    }
}

} // namespace

Takes::Takes(Workspace& workspace) : _workspace(workspace) {
    connect(&workspace.document, &Document::replaced, this, [this] {
        _scratch.reset();
        _folder = folderForDocument();
        _lastNumber = 0;
        list();
    });
    connect(&workspace.document, &Document::fileChanged, this, &Takes::followFile);
}

QString Takes::nameOf(const Path& take) {
    return tr("Take %1").arg(takeNumber(take));
}

bool Takes::canKeep() const {
    const Baker& baker = _workspace.baker;
    return baker.framesReady() > 0 && !baker.isStale() && !baker.isRunning();
}

void Takes::keep() {
    keepThen([] {});
}

void Takes::keepThen(const std::function<void()>& next) {
    if (!canKeep())
        return;
    const QString failure = tr("The take was not kept.");
    try {
        if (_folder.empty()) {
            _scratch = std::make_shared<Scratch>();
            _folder = _scratch->folder() / "takes";
        }
    } catch (const Error& error) {
        Q_EMIT _workspace.tasks.failed(failure, QString::fromUtf8(error.what()));
        return;
    }
    _lastNumber = std::max(_lastNumber, lastTakeNumber(_folder)) + 1;
    _workspace.tasks.start({tr("Keeping the take"), failure,
                            [this, next, scene = _workspace.document.scene(),
                             cache = _workspace.baker.cache(), frames = _workspace.baker.framesReady(),
                             take = takeFile(_folder, _lastNumber)](const std::stop_token& stop) {
                                writeTake(scene, scene, cache, frames, take, stop);
                                return [this, take, next] {
                                    list();
                                    Q_EMIT kept(take);
                                    next();
                                };
                            }});
}

void Takes::placeAgain() {
    Document& document = _workspace.document;
    const QString failure = tr("The bake was not placed.");
    if (document.file().empty()) {
        Q_EMIT _workspace.tasks.failed(failure, tr("Save the scene first. The copy is kept beside it."));
        return;
    }
    Scene scene = document.scene();
    scene.effects.clear();
    followItems(document.scene(), scene);
    // Beside the first, clear of its fire. The set is here already.
    Effect like;
    like.position.x() = std::max(1.0, std::round(_workspace.stages.facts().effectSize));
    like.objects = EffectObjects::Moving;
    Path file;
    for (int number = 1; file.empty() || fs::exists(defaultCacheFolder(file)); ++number)
        file = besideScene(document.file(), ".effects") / ("hit-" + std::to_string(number) + kSceneExtension);
    _workspace.tasks.start({tr("Copying the bake"), failure,
                            [&document, scene, like, file, cache = _workspace.baker.cache(),
                             frames = _workspace.baker.framesReady()](const std::stop_token& stop) {
                                writeTake(scene, scene, cache, frames, file, stop);
                                return [&document, like, file] { addEffect(document, file, like); };
                            }});
}

void Takes::remove(const Path& take) {
    _workspace.tasks.start({tr("Deleting the take"), tr("The take was not deleted."),
                            [this, take](const std::stop_token&) {
                                fs::remove(take);
                                fs::remove_all(defaultCacheFolder(take));
                                return [this] { list(); };
                            },
                            false});
}

bool Takes::holdsCurrentFrames() const {
    const Baker& baker = _workspace.baker;
    return std::ranges::any_of(_files, [&](const Path& take) {
        const Cache kept(defaultCacheFolder(take));
        return kept.belongsTo(baker.cache().manifest()->fingerprint) &&
               kept.frameCount() >= baker.framesReady() &&
               RefinedCache(kept, _workspace.document.scene()).frameCount() >= baker.refinedReady();
    });
}

bool Takes::wouldLoseFrames() const {
    return _workspace.baker.framesReady() > 0 && !canKeep() && !holdsCurrentFrames();
}

void Takes::restore(const Path& take) {
    const Scene authored = loadScene(authoredFile(take));
    const auto goBack = [this, take, authored] {
        _workspace.document.editItems(tr("Go Back to %1").arg(nameOf(take)), [&](Scene& scene) {
            scene = authored;
            return std::vector<Item>();
        });
        _workspace.baker.adopt(defaultCacheFolder(take));
    };
    if (canKeep() && !holdsCurrentFrames())
        keepThen(goBack);
    else
        goBack();
}

Path Takes::folderForDocument() const {
    const Path& file = _workspace.document.file();
    return file.empty() || !canWriteBeside(file) ? Path() : besideScene(file, ".takes");
}

/// Save As copies the takes beside the new file, numbered after any that are there.
void Takes::followFile() {
    const Path folder = folderForDocument();
    if (folder.empty() || std::exchange(_folder, folder) == folder)
        return;
    if (_files.empty())
        return list();
    const int first = lastTakeNumber(folder) + 1;
    _lastNumber = first + int(_files.size()) - 1;
    _workspace.tasks.start(
        {tr("Saving the takes"), tr("The takes were not saved with the scene."),
         [this, folder, first, takes = _files, keepAlive = _scratch](const std::stop_token& stop) {
             int number = first;
             for (const Path& take : takes) {
                 const Cache cache(defaultCacheFolder(take));
                 writeTake(loadScene(take), loadScene(authoredFile(take)), cache, cache.frameCount(),
                           takeFile(folder, number++), stop);
             }
             return [this] { list(); };
         },
         false});
}

void Takes::list() {
    _files.clear();
    std::error_code missing;
    for (const auto& entry : fs::directory_iterator(_folder, missing))
        if (entry.path().extension() == ".brisance" && takeNumber(entry.path()) > 0)
            _files.push_back(entry.path());
    std::ranges::sort(_files, {}, takeNumber);
    Q_EMIT changed();
}

} // namespace brisance
