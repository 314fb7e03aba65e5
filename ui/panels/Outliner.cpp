#include "ui/panels/Outliner.h"

#include "core/support/Error.h"
#include "ui/common/Theme.h"
#include "ui/document/Items.h"
#include "ui/document/SelectionEdits.h"
#include <QHeaderView>
#include <QMouseEvent>
#include <QScopedValueRollback>

namespace brisance {

namespace {

QTreeWidgetItem* addHeadingRow(QTreeWidget& tree, const QString& title) {
    auto* row = new QTreeWidgetItem(&tree, {title});
    QFont font = tree.font();
    font.setBold(true);
    row->setFont(0, font);
    row->setForeground(0, kDimTextColour);
    row->setIcon(0, themeIcon("expanded"));
    row->setFlags(Qt::ItemIsEnabled);
    row->setExpanded(true);
    return row;
}

void setChildCount(QTreeWidgetItem& parent, int count) {
    while (parent.childCount() > count)
        delete parent.child(parent.childCount() - 1);
    while (parent.childCount() < count)
        parent.addChild(new QTreeWidgetItem);
}

} // namespace

Outliner::Outliner(Workspace& workspace)
    : _workspace(workspace), _settings(addHeadingRow(*this, tr("Settings"))),
      _stage(addHeadingRow(*this, tr("Stage"))) {
    setHeaderHidden(true);
    setColumnCount(kColumnCount);
    header()->setStretchLastSection(false);
    header()->setMinimumSectionSize(22);
    header()->setSectionResizeMode(kName, QHeaderView::Stretch);
    setColumnWidth(kShown, 22);
    setColumnWidth(kEnabled, 24);
    setIndentation(0);
    setRootIsDecorated(false);
    setUniformRowHeights(true);
    setIconSize({16, 16});
    setSelectionMode(ExtendedSelection);
    setEditTriggers(NoEditTriggers);
    setContextMenuPolicy(Qt::ActionsContextMenu);
    connect(&workspace.document, &Document::sceneChanged, this, &Outliner::refresh);
    connect(&workspace.stages, &StageKeeper::changed, this, &Outliner::refresh);
    connect(&workspace.document, &Document::selectionChanged, this, &Outliner::showSelection);
    connect(this, &QTreeWidget::itemSelectionChanged, this, &Outliner::commitSelection);
    connect(this, &QTreeWidget::itemChanged, this, &Outliner::commitName);
}

QTreeWidgetItem* Outliner::rowOf(Item item) const {
    const std::vector<Item>& items = isListItem(item) ? _stageItems : _settingItems;
    return (isListItem(item) ? _stage : _settings)
        ->child(int(std::ranges::find(items, item) - items.begin()));
}

std::optional<Item> Outliner::itemOf(QTreeWidgetItem* row) const {
    if (row == nullptr || row->parent() == nullptr)
        return {};
    return (row->parent() == _stage ? _stageItems : _settingItems)[row->parent()->indexOfChild(row)];
}

void Outliner::renameSelection() {
    if (const auto item = _workspace.document.selection(); item && isListItem(*item))
        editItem(rowOf(*item), kName);
}

void Outliner::mousePressEvent(QMouseEvent* event) {
    if (event->button() != Qt::LeftButton || !clickToggle(event->pos()))
        QTreeWidget::mousePressEvent(event);
}

void Outliner::mouseDoubleClickEvent(QMouseEvent* event) {
    if (!clickToggle(event->pos()))
        renameSelection();
}

/// A click folds a heading, or toggles an eye or a tick: for the whole selection if its row is part of it.
bool Outliner::clickToggle(const QPoint& cursor) {
    QTreeWidgetItem* row = itemAt(cursor);
    if (row == _settings || row == _stage) {
        row->setExpanded(!row->isExpanded());
        row->setIcon(kName, themeIcon(row->isExpanded() ? "expanded" : "collapsed"));
        return true;
    }
    Document& document = _workspace.document;
    const std::optional<Item> item = itemOf(row);
    const int column = columnAt(cursor.x());
    if (!item || column == kName || placedOf(document.scene(), *item) == nullptr)
        return false;
    std::vector<Item> items = document.isSelected(*item) ? document.selected() : std::vector<Item>();
    items.push_back(*item);
    toggleFlag(document, items, column == kShown ? "hidden" : "enabled");
    return true;
}

void Outliner::refresh() {
    const QSignalBlocker quiet(this);
    _stageItems = listItems(_workspace.document.scene());
    _settingItems.clear();
    for (const Group& group : parameterGroups())
        if (!group.isList())
            _settingItems.push_back({group.id});
    setChildCount(*_settings, int(_settingItems.size()));
    setChildCount(*_stage, int(_stageItems.size()));
    for (int i = 0; i < int(_settingItems.size()); ++i)
        fill(*_settings->child(i), _settingItems[i], _workspace.stages.warnings(_settingItems[i]));
    for (int i = 0; i < int(_stageItems.size()); ++i)
        fill(*_stage->child(i), _stageItems[i], _workspace.stages.warnings(_stageItems[i]));
    showSelection();
}

void Outliner::fill(QTreeWidgetItem& row, Item item, const QStringList& warnings) {
    const Scene& scene = _workspace.document.scene();
    const auto showIcon = [&](int column, const std::string& name) {
        if (!_icons.contains(name))
            _icons[name] = name.empty() ? QIcon() : themeIcon(name);
        if (row.icon(column).cacheKey() != _icons[name].cacheKey())
            row.setIcon(column, _icons[name]);
    };
    const Placed* placed = placedOf(scene, item);
    // Setting even the same flags would wipe a name that is being typed.
    if (isListItem(item) && !row.flags().testFlag(Qt::ItemIsEditable))
        row.setFlags(row.flags() | Qt::ItemIsEditable);
    row.setText(kName, shownName(scene, item));
    row.setToolTip(kName, warnings.isEmpty() ? QString() : plainToolTip(warnings.join('\n')));
    row.setForeground(kName, placed != nullptr && !placed->enabled ? kDimTextColour : kTextColour);
    showIcon(kName, warnings.isEmpty() ? groupOf(item.group).key : "warning");
    showIcon(kShown, placed == nullptr ? "" : placed->hidden ? "hidden" : "shown");
    showIcon(kEnabled, placed == nullptr ? "" : placed->enabled ? "enabled" : "disabled");
    row.setToolTip(kShown, placed == nullptr ? QString() : tr("Show it in the viewport"));
    row.setToolTip(kEnabled, placed == nullptr ? QString() : tr("Include it in the simulation"));
}

void Outliner::showSelection() {
    if (_selecting)
        return;
    const QSignalBlocker quiet(this);
    QItemSelection rows;
    for (const Item item : _workspace.document.selected())
        if (const QTreeWidgetItem* row = rowOf(item))
            rows.select(indexFromItem(row, 0), indexFromItem(row, kColumnCount - 1));
    if (!rows.isEmpty())
        selectionModel()->setCurrentIndex(rows.back().topLeft(), QItemSelectionModel::NoUpdate);
    selectionModel()->select(rows, QItemSelectionModel::ClearAndSelect);
}

void Outliner::commitSelection() {
    std::vector<Item> items;
    for (QTreeWidgetItem* row : selectedItems())
        if (const auto item = itemOf(row))
            items.push_back(*item);
    std::ranges::stable_partition(items,
                                  [current = itemOf(currentItem())](Item item) { return item != current; });
    const QScopedValueRollback selecting(_selecting, true);
    _workspace.document.setSelected(items);
}

void Outliner::commitName(QTreeWidgetItem* row) {
    const std::optional<Item> item = itemOf(row);
    if (!item || !isListItem(*item) || row->text(kName) == shownName(_workspace.document.scene(), *item))
        return;
    try {
        _workspace.document.set(*item, *groupOf(item->group).find("name"), row->text(kName).toStdString());
    } catch (const InputError& error) {
        Q_EMIT refused(tr("It was not renamed: %1.").arg(QString::fromUtf8(error.what())));
    }
    refresh();
}

} // namespace brisance
