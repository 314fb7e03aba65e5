#include "ui/panels/PartList.h"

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
    setUniformRowHeights(true);
    setSelectionMode(NoSelection);
    setFocusPolicy(Qt::NoFocus);
    setToolTip(plainToolTip(
        tr("Untick a part to leave it out. Click its motion or its material to give it one of its own.")));
    connect(this, &QTreeWidget::itemClicked, this, &PartList::offerChoices);
    connect(this, &QTreeWidget::itemChanged, this, [this](const QTreeWidgetItem* row) {
        set(row->text(kName), "enabled", row->checkState(kName) == Qt::Checked);
    });
    connect(&workspace.stages, &StageKeeper::changed, this, &PartList::refresh);
    refresh();
}

void PartList::refresh() {
    const Scene& scene = _workspace.document.scene();
    const StageFacts& facts = _workspace.stages.facts();
    if (std::size_t(_object) >= scene.objects.size())
        return;
    std::vector<std::string> names;
    if (std::size_t(_object) < facts.partNames.size())
        names = facts.partNames[_object];
    // One that the file no longer has stays listed until its settings are taken back.
    const std::vector<PartOverride>& overrides = scene.objects[_object].overrides;
    for (const PartOverride& own : overrides)
        if (std::ranges::count(names, own.part) == 0)
            names.push_back(own.part);
    const QSignalBlocker quiet(this);
    while (topLevelItemCount() > int(names.size()))
        delete topLevelItem(topLevelItemCount() - 1);
    for (int i = 0; i < int(names.size()); ++i) {
        QTreeWidgetItem* row = i < topLevelItemCount() ? topLevelItem(i) : new QTreeWidgetItem(this);
        const auto found = std::ranges::find(overrides, names[i], &PartOverride::part);
        const PartOverride own = found != overrides.end() ? *found : PartOverride();
        row->setText(kName, QString::fromStdString(names[i]));
        row->setCheckState(kName, own.enabled ? Qt::Checked : Qt::Unchecked);
        for (const auto& [column, key, choice] :
             {std::tuple(kMotion, "motion", int(own.motion)), {kMaterial, "material", int(own.material)}}) {
            row->setText(column,
                         QString::fromStdString(groupOf(GroupId::Overrides).find(key)->choices[choice]));
            row->setForeground(column, choice == 0 ? kDimTextColour : kTextColour);
        }
    }
    constexpr int mostRowsShown = 8;
    setFixedHeight(header()->sizeHint().height() +
                   std::min(int(names.size()), mostRowsShown) * std::max(0, sizeHintForRow(0)) + 6);
    if (names.size() < 2 && overrides.empty())
        setFixedHeight(0);
}

void PartList::offerChoices(QTreeWidgetItem* row, int column) {
    if (column == kName)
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
