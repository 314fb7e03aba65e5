#include "ui/document/StageKeeper.h"

#include "core/support/OutOfMemory.h"
#include "render/images/TextureReview.h"
#include "render/images/ViewTransform.h"
#include "ui/document/Items.h"
#include <QFileInfo>

namespace brisance {
StageKeeper::StageKeeper(Document& document) : _document(document) {
    connect(&document, &Document::sceneChanged, this, &StageKeeper::refresh);
    // Another program writes a mesh in many pieces.
    connect(&_watcher, &QFileSystemWatcher::fileChanged, &_untilWritten, qOverload<>(&QTimer::start));
    connect(&_untilWritten, &QTimer::timeout, this, &StageKeeper::refresh);
}

void StageKeeper::refresh() {
    // A load that is still running shares the source, so that Cancel stops it too. An edit does not, or a
    // drag would start a long read again and again.
    if (_stop.stop_requested())
        _stop = {};
    _job.start([this, scene = _document.scene(), file = _document.file(), library = _library, rays = _rays,
                stop = _stop.get_token()]() -> std::function<void()> {
        Review review;
        std::shared_ptr<const Stage> stage;
        auto effects = std::make_shared<PlacedEffects>();
        StageFacts facts;
        QString error;
        try {
            review = reviewScene(scene, *library, *rays, stop);
            if (stop.stop_requested())
                return [] {};
            if (const auto warning = warningAboutView(scene))
                review.warnings.push_back({{GroupId::Render}, *warning});
            *effects = placeEffects(scene, *library, file);
            for (const auto* some : {&effects->faults, &effects->notes})
                std::ranges::copy(*some, std::back_inserter(review.warnings));
            // Here, so that the first click on a large mesh does not wait for it.
            for (const auto& model : review.models)
                rays->raysOf(model, model->surface);
            stage = std::make_shared<const Stage>(prepareStage(scene, *library));
            facts = StageFacts::of(*stage, *library);
            std::ranges::copy(reviewTextures(*stage).warnings, std::back_inserter(review.warnings));
        } catch (const std::exception& problem) {
            error = QString::fromStdString(messageOf(problem));
        }
        return [this, review, stage, effects, facts, error, stop] {
            if (stop.stop_requested())
                return;
            _review = review;
            _stage = stage;
            _effects = effects;
            _facts = facts;
            _error = error;
            watchMeshes();
            Q_EMIT changed();
        };
    });
    Q_EMIT began();
}

void StageKeeper::cancel() {
    _stop.request_stop();
    _review = {};
    _stage = nullptr;
    _effects = std::make_shared<PlacedEffects>();
    _facts = {};
    _error = tr("Loading the meshes was cancelled. Any edit starts it again.");
    Q_EMIT changed();
}

std::vector<PlacedEffect> StageKeeper::shownEffects() const {
    // They may lag an edit behind the scene.
    const std::vector<Effect>& listed = _document.scene().effects;
    std::vector<PlacedEffect> shown;
    std::ranges::copy_if(_effects->all, std::back_inserter(shown), [&](const PlacedEffect& effect) {
        return effect.owner < int(listed.size()) && listed[effect.owner].enabled &&
               !listed[effect.owner].hidden && effect.name.starts_with(listed[effect.owner].name);
    });
    return shown;
}

QStringList StageKeeper::warnings(Item item) const {
    QStringList about;
    for (const auto& [concerned, text] : _review.warnings)
        if (concerned == item)
            about << QString::fromStdString(text);
    return about;
}

void StageKeeper::watchMeshes() {
    const Scene& scene = _document.scene();
    QSet<QString> wanted;
    for (const Item item : listItems(scene))
        if (const Placed* placed = placedOf(scene, item);
            placed != nullptr && placed->shape.type == ShapeType::Mesh)
            wanted << QString::fromStdString(placed->shape.file);
    for (const Camera& camera : scene.cameras)
        wanted << QString::fromStdString(camera.file);
    for (const PlacedEffect& effect : _effects->all)
        for (const Path& file : {effect.scene, effect.cache.folder() / Cache::kManifestName})
            wanted << QString::fromStdString(file.string());
    for (const auto& model : _review.models)
        for (std::size_t i = 0; model->appearance && i < model->appearance->materials->size(); ++i)
            for (const Texture& map : (*model->appearance->materials)[i].maps)
                wanted << QString::fromStdString(map.file);
    for (const QString& file : _watcher.files())
        if (!wanted.remove(file))
            _watcher.removePath(file);
    for (const QString& file : std::as_const(wanted))
        if (QFileInfo::exists(file))
            _watcher.addPath(file);
}

} // namespace brisance
