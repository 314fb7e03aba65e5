#pragma once

#include "ui/document/Workspace.h"

#include <QTreeWidget>

namespace brisance {

/// The scene's settings, charges, objects and probes as a list to select from.
class Outliner : public QTreeWidget {
    Q_OBJECT
public:
    explicit Outliner(Workspace& workspace);

    /// Null if the scene has no such item.
    QTreeWidgetItem* rowOf(Item item) const;

private:
    void refresh();
    void showSelection();

    Workspace& _workspace;
    std::vector<Item> _items; ///< One for each row.
};

} // namespace brisance
