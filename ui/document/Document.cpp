#include "ui/document/Document.h"

#include "core/cache/FrameJob.h"
#include "core/scene/Bursts.h"
#include "core/scene/KeyEdits.h"
#include "core/scene/SceneFile.h"
#include "core/scene/Validation.h"
#include "core/stage/Approval.h"
#include "core/support/Error.h"
#include "ui/document/Items.h"
#include "ui/document/Transforms.h"

#include <QRandomGenerator>

namespace brisance {

namespace {

/// The render's camera is known by name, which must follow a renaming and go with a deletion.
void followRenderCamera(const Scene& before, Scene& after) {
    const auto old = std::ranges::find(before.cameras, after.render.camera, &Camera::name);
    if (old == before.cameras.end() ||
        std::ranges::find(after.cameras, after.render.camera, &Camera::name) != after.cameras.end())
        return;
    after.render.camera =
        after.cameras.size() == before.cameras.size() ? after.cameras[old - before.cameras.begin()].name : "";
}

/// So is a parent. A charge or a force whose parent is deleted stays where it starts.
void followParents(const Scene& before, Scene& after) {
    for (const Item item : listItems(after)) {
        std::string* parent = parentNameOf(after, item);
        const std::optional<int> old =
            parent != nullptr ? objectNamed(*parent, before.objects) : std::nullopt;
        if (!old || objectNamed(*parent, after.objects))
            continue;
        if (after.objects.size() == before.objects.size())
            *parent = after.objects[*old].name;
        else
            setParent(after, item, before, {});
    }
}

} // namespace

class Document::Swap : public QUndoCommand {
public:
    Swap(Document& document, const QString& label, Scene after, std::vector<Item> selected, int gesture)
        : QUndoCommand(label), _document(document), _before(document._scene), _after(std::move(after)),
          _selectedBefore(document._selected), _selectedAfter(std::move(selected)), _gesture(gesture) {}

    void undo() override { _document.show(_before, _selectedBefore); }
    void redo() override { _document.show(_after, _selectedAfter); }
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
    std::vector<Item> _selectedBefore;
    std::vector<Item> _selectedAfter;
    int _gesture;
};

QString Document::title() const {
    if (!_file.empty())
        return QString::fromStdString(_file.stem().string());
    return _title.isEmpty() ? tr("Untitled") : _title;
}

std::uint64_t Document::outputOwner() const {
    return _file.empty() ? _untitledOwner : ownerOf(_file);
}

void Document::reset(Scene scene, Path file, const QString& title) {
    _file = std::move(file);
    _title = title;
    _untitledOwner = QRandomGenerator::system()->generate64();
    _undoStack.clear();
    _scene = std::move(scene);
    followKeys();
    _selected.clear();
    Q_EMIT replaced();
    Q_EMIT fileChanged();
    Q_EMIT sceneChanged();
    Q_EMIT selectionChanged();
}

void Document::setFrame(int frame) {
    _frame = frame;
    if (_scene.tracks.empty())
        return;
    followKeys();
    Q_EMIT keyedValuesChanged();
}

void Document::followKeys() {
    _timing = ShotTiming(_scene);
    _shown = sceneAtFrame(_scene, _frame);
}

void Document::saveAs(const Path& file) {
    saveScene(_scene, file);
    _undoStack.setClean();
    if (file == _file)
        return;
    _file = file;
    Q_EMIT fileChanged();
}

void Document::edit(const QString& label, const Change& change, int gesture) {
    Scene changed = _scene;
    change(changed);
    push(label, std::move(changed), _selected, gesture);
}

bool Document::tryEdit(const QString& label, const Change& change, int gesture) {
    try {
        edit(label, change, gesture);
        return true;
    } catch (const InputError&) {
        return false;
    }
}

void Document::requestEdit(const QString& label, const Change& change) {
    try {
        edit(label, change);
    } catch (const InputError& error) {
        Q_EMIT refused(tr("%1 was refused: %2").arg(label, QString::fromUtf8(error.what())));
    }
}

void Document::editItems(const QString& label, const std::function<std::vector<Item>(Scene&)>& change) {
    Scene changed = _scene;
    std::vector<Item> selected = change(changed);
    push(label, std::move(changed), std::move(selected), 0);
}

void Document::set(Item item, const Parameter& parameter, const Value& value) {
    if (!exists(_scene, item))
        return;
    edit(tr("Set %1").arg(QString::fromStdString(parameter.label)), [&](Scene& scene) {
        changeAtFrame(scene, _frame, [&](Scene& now) { parameter.set(now, item, value); });
    });
}

void Document::pick(const PickedPiece& piece) {
    select(Item{GroupId::Objects, piece.object});
    _picked = piece;
    Q_EMIT picked();
}

PickedPiece Document::piece() const {
    const int object = selection().value_or(Item()).index;
    return _picked && _picked->object == object ? *_picked : PickedPiece{object};
}

std::optional<Item> Document::selection() const {
    return _selected.empty() ? std::nullopt : std::optional(_selected.back());
}

void Document::select(std::optional<Item> item) {
    setSelected(item ? std::vector{*item} : std::vector<Item>());
}

void Document::setSelected(const std::vector<Item>& items) {
    if (items == _selected)
        return;
    _selected = items;
    _picked.reset();
    Q_EMIT selectionChanged();
}

void Document::push(const QString& label, Scene changed, std::vector<Item> selected, int gesture) {
    nameUnnamedItems(changed);
    followRenderCamera(_scene, changed);
    followParents(_scene, changed);
    followItems(_scene, changed);
    validate(changed);
    protectApproved(_scene, changed);
    if (changed != _scene)
        _undoStack.push(new Swap(*this, label, std::move(changed), std::move(selected), gesture));
}

void Document::show(const Scene& scene, std::vector<Item> selected) {
    _scene = scene;
    followKeys();
    std::erase_if(selected, [&](Item item) { return !exists(_scene, item); });
    const bool reselected = std::exchange(_selected, selected) != selected;
    if (reselected)
        _picked.reset();
    Q_EMIT sceneChanged();
    if (reselected)
        Q_EMIT selectionChanged();
}

} // namespace brisance
