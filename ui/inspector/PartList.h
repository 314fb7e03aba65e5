#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include <QTreeWidget>

namespace brisance {

/// The parts of an object's file, within their groups. Each part or group can be left out, or be given a
/// motion and a material of its own.
class PartList : public QTreeWidget {
    Q_OBJECT
public:
    enum Column { kName, kMotion, kMaterial };

    PartList(Workspace& workspace, int object);

    /// Sets one of the parameters of that part's override, as an edit.
    void set(const QString& part, const char* key, const Value& value);

private:
    void refresh();
    void makeRows();
    void fitHeight();
    void offerChoices(QTreeWidgetItem* row, int column);

    Workspace& _workspace;
    int _object;
    std::vector<PartTree::Row> _outline;
    std::vector<QTreeWidgetItem*> _rows; ///< One for each line of the outline.
    bool _isNeeded = false;
};

} // namespace brisance
