#include "ui/document/Document.h"

#include "core/scene/SceneFile.h"
#include "core/scene/Validation.h"

namespace brisance {

class Document::Swap : public QUndoCommand {
public:
    Swap(Document& document, const QString& label, Scene after, int gesture)
        : QUndoCommand(label), _document(document), _before(document._scene), _after(std::move(after)),
          _selection(document._selection), _gesture(gesture) {}

    void undo() override { _document.show(_before, _selection); }
    void redo() override { _document.show(_after, _selection); }
    int id() const override { return _gesture == 0 ? -1 : _gesture; }

    bool mergeWith(const QUndoCommand* next) override {
        _after = static_cast<const Swap*>(next)->_after;
        setObsolete(_after == _before);
        return true;
    }

private:
    Document& _document;
    Scene _before;
    Scene _after;
    std::optional<Item> _selection;
    int _gesture;
};

void Document::reset(Scene scene, Path file) {
    _file = std::move(file);
    _undoStack.clear();
    _scene = std::move(scene);
    _selection.reset();
    Q_EMIT replaced();
    Q_EMIT fileChanged();
    Q_EMIT sceneChanged();
    Q_EMIT selectionChanged();
}

void Document::saveAs(const Path& file) {
    saveScene(_scene, file);
    _undoStack.setClean();
    if (std::exchange(_file, file) != file)
        Q_EMIT fileChanged();
}

void Document::edit(const QString& label, const std::function<void(Scene&)>& change, int gesture) {
    Scene changed = _scene;
    change(changed);
    nameUnnamedItems(changed);
    validate(changed);
    if (changed != _scene)
        _undoStack.push(new Swap(*this, label, std::move(changed), gesture));
}

void Document::set(Item item, const Parameter& parameter, const Value& value) {
    edit(tr("Set %1").arg(QString::fromStdString(parameter.label)),
         [&](Scene& scene) { parameter.set(scene, item, value); });
}

void Document::select(std::optional<Item> item) {
    if (std::exchange(_selection, item) != item)
        Q_EMIT selectionChanged();
}

void Document::show(const Scene& scene, std::optional<Item> selection) {
    _scene = scene;
    if (selection && !exists(_scene, *selection))
        selection.reset();
    const bool reselected = std::exchange(_selection, selection) != selection;
    Q_EMIT sceneChanged();
    if (reselected)
        Q_EMIT selectionChanged();
}

} // namespace brisance
