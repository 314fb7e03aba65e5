#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"

namespace brisance {

/// Bakes that are kept to be compared. Each is a scene file with a cache of its own, in `shot.takes` beside
/// `shot.brisance`. Its frames are hard links where the disk has them, and it has its own copy of each mesh.
class Takes : public QObject {
    Q_OBJECT
public:
    explicit Takes(Workspace& workspace);

    /// Their scene files, the oldest first.
    const std::vector<Path>& files() const { return _files; }
    static QString nameOf(const Path& take);

    /// There must be frames of the scene as it is, and no bake under way.
    bool canKeep() const;
    void keep();
    /// Keeps a copy of the bake beside the scene, apart from the takes, and places it as an effect.
    void placeAgain();
    void remove(const Path& take);
    /// Makes the take's scene the document's, as an edit, and brings back its frames. Those that they replace
    /// are kept as a take first, unless one has them already. Throws Error.
    void restore(const Path& take);
    /// Whether restoring would replace frames that no take has, and that are stale or still baking.
    bool wouldLoseFrames() const;

Q_SIGNALS:
    void changed();
    void kept(const Path& take);

private:
    void keepThen(const std::function<void()>& next);
    bool holdsCurrentFrames() const;
    Path folderForDocument() const;
    void followFile();
    void list();

    Workspace& _workspace;
    std::shared_ptr<Scratch> _scratch;
    Path _folder; ///< Empty until an untitled scene has a take.
    std::vector<Path> _files;
    int _lastNumber = 0;
};

} // namespace brisance
