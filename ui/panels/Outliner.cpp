#include "ui/panels/Outliner.h"

#include "ui/window/Theme.h"

namespace brisance {

Outliner::Outliner(Workspace& workspace) : _workspace(workspace) {
    setHeaderHidden(true);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setIconSize({16, 16});
    connect(&workspace.document, &Document::sceneChanged, this, &Outliner::refresh);
    connect(&workspace.stages, &StageKeeper::changed, this, &Outliner::refresh);
    connect(&workspace.document, &Document::selectionChanged, this, &Outliner::showSelection);
    connect(this, &QTreeWidget::itemSelectionChanged, this, [this] {
        const QList<QTreeWidgetItem*> rows = selectedItems();
        _workspace.document.select(rows.isEmpty() ? std::nullopt
                                                  : std::optional(_items[indexOfTopLevelItem(rows.front())]));
    });
}

QTreeWidgetItem* Outliner::rowOf(Item item) const {
    return topLevelItem(int(std::ranges::find(_items, item) - _items.begin()));
}

void Outliner::refresh() {
    const Scene& scene = _workspace.document.scene();
    const QSignalBlocker quiet(this);
    _items.clear();
    for (const Group& group : parameterGroups())
        for (int i = 0; !group.parent && i < (group.isList() ? group.count(scene, {}) : 1); ++i)
            _items.push_back(group.itemAt(i));
    while (topLevelItemCount() > int(_items.size()))
        delete topLevelItem(topLevelItemCount() - 1);
    while (topLevelItemCount() < int(_items.size()))
        addTopLevelItem(new QTreeWidgetItem);

    std::map<std::string, QIcon> icons;
    for (int i = 0; i < int(_items.size()); ++i) {
        const Item item = _items[i];
        const Group& group = groupOf(item.group);
        const Parameter* name = group.find("name");
        const Parameter* enabled = group.find("enabled");
        const QStringList warnings = _workspace.stages.warnings(item);
        const std::string iconName = warnings.isEmpty() ? group.key : "warning";
        if (!icons.contains(iconName))
            icons[iconName] = themeIcon(iconName);
        QTreeWidgetItem& row = *topLevelItem(i);
        row.setText(0, QString::fromStdString(name != nullptr ? std::get<std::string>(name->get(scene, item))
                                                              : group.label)
                           .simplified());
        row.setIcon(0, icons[iconName]);
        row.setToolTip(0, warnings.isEmpty() ? QString() : plainToolTip(warnings.join('\n')));
        row.setForeground(0, enabled != nullptr && !std::get<bool>(enabled->get(scene, item)) ? kDimTextColour
                                                                                              : kTextColour);
    }
    showSelection();
}

void Outliner::showSelection() {
    const QSignalBlocker quiet(this);
    const std::optional<Item>& selected = _workspace.document.selection();
    if (selected)
        setCurrentItem(rowOf(*selected));
    else
        clearSelection();
}

} // namespace brisance
