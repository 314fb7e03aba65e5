#include "ui/document/StageKeeper.h"

namespace brisance {
namespace {

struct Findings {
    std::shared_ptr<const Stage> stage;
    QString error;
    std::vector<std::pair<Item, QString>> warnings;
    std::vector<std::shared_ptr<const Model>> models;
};

/// Loads each shape on its own first, so that one bad mesh hides no other.
Findings examine(const Scene& scene, ModelLibrary& library) {
    Findings found;
    const VoxelGrid grid = VoxelGrid::of(scene.domain);
    const auto look = [&](Item item, const Shape& shape, const Transform& worldFromShape) {
        try {
            for (const std::string& warning :
                 warningsAbout(*found.models.emplace_back(library.load(shape)), worldFromShape, grid))
                found.warnings.emplace_back(item, QString::fromStdString(warning));
        } catch (const std::exception& error) {
            QString cause = QString::fromUtf8(error.what());
            found.warnings.emplace_back(item, cause.replace(0, 1, cause.left(1).toUpper()));
        }
    };
    for (int i = 0; i < int(scene.charges.size()); ++i)
        look({GroupId::Charges, i}, filledShape(scene.charges[i]), scene.charges[i].worldFromShape());
    for (int i = 0; i < int(scene.objects.size()); ++i)
        look({GroupId::Objects, i}, scene.objects[i].shape, startingTransform(scene.objects[i]));
    try {
        found.stage = std::make_shared<const Stage>(prepareStage(scene, library));
    } catch (const std::exception& error) {
        found.error = QString::fromUtf8(error.what());
    }
    return found;
}

} // namespace

StageKeeper::StageKeeper(Document& document) : _document(document) {
    connect(&document, &Document::sceneChanged, this, &StageKeeper::refresh);
}

void StageKeeper::refresh() {
    _job.start([this, scene = _document.scene(), library = _library] {
        return [this, found = examine(scene, *library)] {
            _stage = found.stage;
            _error = found.error;
            _warnings = found.warnings;
            _models = found.models;
            Q_EMIT changed();
        };
    });
}

QStringList StageKeeper::warnings(Item item) const {
    QStringList about;
    for (const auto& [concerned, text] : _warnings)
        if (concerned == item)
            about << text;
    return about;
}

} // namespace brisance
