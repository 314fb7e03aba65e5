#include "ui/inspector/PartList.h"

#include "ui/common/Theme.h"
#include <QHeaderView>
#include <QMenu>

namespace brisance {

PartList::PartList(Workspace& workspace, int object) : _workspace(workspace), _object(object) {
    setObjectName("parts");
    setHeaderLabels({tr("Part"), tr("Motion"), tr("Material")});
    header()->setStretchLastSection(false);
    header()->setSectionResizeMode(kName, QHeaderView::Stretch);
    for (const int column : {kMotion, kMaterial})
        setColumnWidth(column, fontMetrics().horizontalAdvance("keyframed") + 14);
    setRootIsDecorated(false);
    setIndentation(fontMetrics().height());
    setUniformRowHeights(true);
    setSelectionMode(NoSelection);
    setFocusPolicy(Qt::NoFocus);
    setToolTip(plainToolTip(
        tr("Untick a part to leave it out. Click its motion or its material to give it one of its own.")));
    connect(this, &QTreeWidget::itemClicked, this, &PartList::offerChoices);
    connect(this, &QTreeWidget::itemChanged, this, [this](const QTreeWidgetItem* row) {
        set(row->text(kName), "enabled", row->checkState(kName) == Qt::Checked);
    });
    connect(this, &QTreeWidget::itemExpanded, this, &PartList::fitHeight);
    connect(this, &QTreeWidget::itemCollapsed, this, &PartList::fitHeight);
    connect(&workspace.stages, &StageKeeper::changed, this, &PartList::refresh);
    refresh();
}

void PartList::refresh() {
    const Scene& scene = _workspace.document.scene();
    const StageFacts& facts = _workspace.stages.facts();
    if (std::size_t(_object) >= scene.objects.size())
        return;
    std::vector<PartTree::Row> outline;
    bool hasSeveral = false;
    if (std::size_t(_object) < facts.partNames.size()) {
        outline = facts.partOutlines[_object];
        hasSeveral = facts.partNames[_object].size() > 1;
    }
    // One that the file no longer has stays listed until its settings are taken back.
    const std::vector<PartOverride>& overrides = scene.objects[_object].overrides;
    for (const PartOverride& own : overrides)
        if (std::ranges::count(outline, own.part, &PartTree::Row::name) == 0)
            outline.push_back({own.part});
    _isNeeded = hasSeveral || !overrides.empty();
    const QSignalBlocker quiet(this);
    if (outline != _outline) {
        _outline = std::move(outline);
        makeRows();
    }
    for (std::size_t i = 0; i < _rows.size(); ++i) {
        QTreeWidgetItem* row = _rows[i];
        const auto found = std::ranges::find(overrides, _outline[i].name, &PartOverride::part);
        const PartOverride own = found != overrides.end() ? *found : PartOverride();
        row->setCheckState(kName, own.enabled ? Qt::Checked : Qt::Unchecked);
        row->setDisabled(row->parent() != nullptr && row->parent()->checkState(kName) == Qt::Unchecked);
        for (const auto& [column, key, choice] :
             {std::tuple(kMotion, "motion", int(own.motion)), {kMaterial, "material", int(own.material)}}) {
            row->setText(column,
                         QString::fromStdString(groupOf(GroupId::Overrides).find(key)->choices[choice]));
            row->setForeground(column, choice == 0 ? kDimTextColour : kTextColour);
        }
    }
    fitHeight();
}

void PartList::makeRows() {
    clear();
    _rows.clear();
    std::vector<QTreeWidgetItem*> groups{invisibleRootItem()};
    for (const PartTree::Row& line : _outline) {
        groups.resize(line.depth + 1);
        _rows.push_back(new QTreeWidgetItem(groups.back(), {QString::fromStdString(line.name)}));
        _rows.back()->setToolTip(kName, plainToolTip(_rows.back()->text(kName)));
        groups.push_back(_rows.back());
    }
    setRootIsDecorated(topLevelItemCount() < int(_rows.size()));
    // A group that holds everything is no use closed.
    for (QTreeWidgetItem* row = invisibleRootItem(); row->childCount() == 1; row = row->child(0))
        row->child(0)->setExpanded(true);
}

void PartList::fitHeight() {
    constexpr int mostRowsShown = 8;
    int shown = 0;
    for (const QTreeWidgetItem* row = topLevelItem(0); row != nullptr && shown < mostRowsShown;
         row = itemBelow(row))
        ++shown;
    setFixedHeight(_isNeeded ? header()->sizeHint().height() + shown * std::max(0, sizeHintForRow(0)) + 6
                             : 0);
}

void PartList::offerChoices(QTreeWidgetItem* row, int column) {
    if (column == kName || row->isDisabled())
        return;
    const char* key = column == kMotion ? "motion" : "material";
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    for (const std::string& choice : groupOf(GroupId::Overrides).find(key)->choices)
        menu->addAction(QString::fromStdString(choice), this,
                        [this, part = row->text(kName), key, choice] { set(part, key, choice); });
    menu->popup(viewport()->mapToGlobal(visualRect(indexFromItem(row, column)).bottomLeft()));
}

void PartList::set(const QString& part, const char* key, const Value& value) {
    if (!exists(_workspace.document.scene(), {GroupId::Objects, _object}))
        return;
    _workspace.document.requestEdit(tr("Set Part"), [&](Scene& scene) {
        std::vector<PartOverride>& overrides = scene.objects[_object].overrides;
        const auto place =
            int(std::ranges::find(overrides, part.toStdString(), &PartOverride::part) - overrides.begin());
        if (place == int(overrides.size()))
            overrides.push_back({part.toStdString()});
        groupOf(GroupId::Overrides).find(key)->set(scene, {GroupId::Overrides, _object, place}, value);
        std::erase_if(overrides, std::mem_fn(&PartOverride::changesNothing));
    });
}

} // namespace brisance
