#pragma once

#include "core/scene/Parameter.h"
#include "core/support/Files.h"

#include <QUndoStack>

namespace brisance {

/// The open scene, its file, the selection, and the one undo stack. Every edit swaps the scene for a new
/// value.
class Document : public QObject {
    Q_OBJECT
public:
    const Scene& scene() const { return _scene; }
    /// Empty until it is saved.
    const Path& file() const { return _file; }
    QUndoStack& undoStack() { return _undoStack; }
    bool isModified() const { return !_undoStack.isClean(); }

    /// Starts afresh, with no history.
    void reset(Scene scene, Path file = {});
    /// Throws Error.
    void saveAs(const Path& file);

    /// Applies `change` to a copy of the scene as one undo entry. Throws InputError, and changes nothing, if
    /// the result is not valid. Edits with the same `gesture` in a row, such as a drag's, merge into one
    /// entry.
    void edit(const QString& label, const std::function<void(Scene&)>& change, int gesture = 0);
    void set(Item item, const Parameter& parameter, const Value& value);
    int newGesture() { return ++_lastGesture; }

    const std::optional<Item>& selection() const { return _selection; }
    void select(std::optional<Item> item);

Q_SIGNALS:
    void sceneChanged();
    void selectionChanged();
    /// Another scene has been opened or begun.
    void replaced();
    void fileChanged();

private:
    class Swap;
    void show(const Scene& scene, std::optional<Item> selection);

    Scene _scene;
    Path _file;
    std::optional<Item> _selection;
    int _lastGesture = 0;
    QUndoStack _undoStack;
};

} // namespace brisance
