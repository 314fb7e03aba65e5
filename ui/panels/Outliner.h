#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include <QTreeWidget>

namespace brisance {

/// The scene's settings and its charges, objects, probes and cameras, to select, rename, hide and disable.
class Outliner : public QTreeWidget {
    Q_OBJECT
public:
    enum Column { kName, kShown, kEnabled, kColumnCount };

    explicit Outliner(Workspace& workspace);

    /// Null if the scene has no such item.
    QTreeWidgetItem* rowOf(Item item) const;
    void renameSelection();
    QSize sizeHint() const override { return {190, 400}; }

Q_SIGNALS:
    void refused(const QString& reason);

protected:
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    std::optional<Item> itemOf(QTreeWidgetItem* row) const;
    bool clickToggle(const QPoint& cursor);
    void refresh();
    void fill(QTreeWidgetItem& row, Item item, const QStringList& warnings);
    void showSelection();
    void commitSelection();
    void commitName(QTreeWidgetItem* row);

    Workspace& _workspace;
    QTreeWidgetItem* _settings;
    QTreeWidgetItem* _stage;
    std::vector<Item> _settingItems; ///< One for each row under its heading.
    std::vector<Item> _stageItems;
    std::map<std::string, QIcon> _icons;
    bool _selecting = false;
};

} // namespace brisance
