#pragma once // Internal: see app/api.

#include "core/scene/Parameter.h"
#include "core/scene/ShotTiming.h"
#include "core/support/Files.h"
#include "ui/document/PickedPiece.h"
#include <QUndoStack>

namespace brisance {

/// The open scene, its file, the selection, and the one undo stack. Every edit swaps the scene for a new
/// value.
class Document : public QObject {
    Q_OBJECT
public:
    using Change = std::function<void(Scene&)>;

    const Scene& scene() const { return _scene; }
    /// The same, with each keyed parameter as it is at the frame in view.
    const Scene& shown() const { return _shown; }
    const ShotTiming& timing() const { return _timing; }
    /// The frame in view, counted from 0. The playhead sets it.
    int frame() const { return _frame; }
    void setFrame(int frame);
    /// Empty until it is saved.
    const Path& file() const { return _file; }
    /// Its file's stem, or else what it was begun from.
    QString title() const;
    /// Tells this scene's renders and exports from another's: see FrameJob::owner.
    std::uint64_t outputOwner() const;
    QUndoStack& undoStack() { return _undoStack; }
    bool isModified() const { return !_undoStack.isClean(); }

    /// Starts afresh, with no history. `title` names a scene that has no file.
    void reset(Scene scene, Path file = {}, const QString& title = {});
    /// Throws Error.
    void saveAs(const Path& file);

    /// Applies `change` to a copy of the scene as one undo entry. Throws InputError, and changes nothing, if
    /// the result is not valid, or would change approved frames. Edits with the same `gesture` in a row, such
    /// as a drag's, merge into one entry.
    void edit(const QString& label, const Change& change, int gesture = 0);
    /// For a drag: one that is refused leaves the scene at the last good place. Returns whether it was taken.
    bool tryEdit(const QString& label, const Change& change, int gesture = 0);
    /// For a command with no field to show its error in: one that is refused emits `refused`.
    void requestEdit(const QString& label, const Change& change);
    /// For a change that adds or removes items, and returns those that are then selected.
    void editItems(const QString& label, const std::function<std::vector<Item>(Scene&)>& change);
    /// It does nothing if the scene has no such item.
    void set(Item item, const Parameter& parameter, const Value& value);
    int newGesture() { return ++_lastGesture; }

    /// In the order that they were chosen.
    const std::vector<Item>& selected() const { return _selected; }
    /// The last of them, which the inspector shows.
    std::optional<Item> selection() const;
    bool isSelected(Item item) const { return std::ranges::find(_selected, item) != _selected.end(); }
    void select(std::optional<Item> item);
    void setSelected(const std::vector<Item>& items);
    /// Selects its object too.
    void pick(const PickedPiece& piece);
    /// Of the selection, which must be an object. It is all of it, unless a click picked less.
    PickedPiece piece() const;

Q_SIGNALS:
    void sceneChanged();
    /// Only `shown` has changed, with the frame.
    void keyedValuesChanged();
    void selectionChanged();
    void picked();
    /// The viewport is to take its next click as the picked piece's mark, or its next drag as the selected
    /// path.
    void markWanted();
    void pathWanted();
    /// Another scene has been opened or begun.
    void replaced();
    /// The whole effect has another size.
    void resized();
    void fileChanged();
    void refused(const QString& reason);

private:
    class Swap;
    void push(const QString& label, Scene changed, std::vector<Item> selected, int gesture);
    void show(const Scene& scene, std::vector<Item> selected);
    void followKeys();

    Scene _scene;
    Scene _shown;
    ShotTiming _timing{_scene};
    int _frame = 0;
    Path _file;
    QString _title;
    std::uint64_t _untitledOwner = 0; ///< Random, and new for each scene.
    std::vector<Item> _selected;
    std::optional<PickedPiece> _picked;
    int _lastGesture = 0;
    QUndoStack _undoStack;
};

} // namespace brisance
