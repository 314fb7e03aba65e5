#include "ui/panels/Inspector.h"

#include "core/simulation/MemoryBudget.h"
#include "core/support/Text.h"
#include "ui/document/Edits.h"
#include "ui/panels/ParameterField.h"
#include "ui/window/Theme.h"

#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace brisance {
namespace {

QLabel* addParagraph(QFormLayout& form, const char* style) {
    auto* label = new QLabel;
    label->setObjectName(style);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    form.addRow(label);
    return label;
}

QString sizeSummary(const Scene& scene) {
    const Vec3 cells = scene.domain.cellCounts();
    return Inspector::tr("%1 × %2 × %3 voxels, using up to %4 of memory.")
        .arg(cells.x())
        .arg(cells.y())
        .arg(cells.z())
        .arg(QString::fromStdString(formatBytes(bakeMemory(cells.prod(), scene))));
}

} // namespace

Inspector::Inspector(Workspace& workspace) : _workspace(workspace) {
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setMinimumWidth(300);
    connect(&workspace.document, &Document::sceneChanged, this, &Inspector::refresh);
    connect(&workspace.document, &Document::selectionChanged, this, &Inspector::refresh);
    connect(&workspace.stages, &StageKeeper::changed, this, &Inspector::showNotes);
    rebuild();
}

bool Inspector::isKeyframed() const {
    const std::optional<Item>& item = _workspace.document.selection();
    return item && item->group == GroupId::Objects &&
           _workspace.document.scene().objects[item->index].motion == Motion::Keyframed;
}

/// With nothing selected, the settings that are changed most: the domain's and the time's.
std::vector<Inspector::Row> Inspector::rowsToShow() const {
    const Scene& scene = _workspace.document.scene();
    std::vector<Item> items{{GroupId::Time}, {GroupId::Domain}};
    if (const std::optional<Item>& selected = _workspace.document.selection())
        items = {*selected};
    for (int key = 0; isKeyframed() && key < int(scene.objects[items[0].index].keys.size()); ++key)
        items.push_back({GroupId::Keys, items[0].index, key});
    std::vector<Row> rows;
    for (const Item item : items)
        for (const Parameter& parameter : groupOf(item.group).parameters)
            if (parameter.applies(scene, item))
                rows.emplace_back(item, &parameter);
    return rows;
}

void Inspector::refresh() {
    _refusal.clear();
    if (std::vector<Row> rows = rowsToShow(); rows != _rows || _hasKeyButton != isKeyframed()) {
        _rows = std::move(rows);
        rebuild();
    }
    for (ParameterField* field : _fields)
        field->refresh();
    showNotes();
}

void Inspector::rebuild() {
    auto* page = new QWidget;
    auto* form = new QFormLayout(page);
    form->setContentsMargins(10, 4, 10, 10);
    form->setVerticalSpacing(5);
    form->setFieldGrowthPolicy(QFormLayout::AllNonFixedFieldsGrow);
    _fields.clear();
    _notes = addParagraph(*form, "warning");
    for (std::size_t i = 0; i < _rows.size(); ++i) {
        if (i == 0 || _rows[i].first != _rows[i - 1].first ||
            _rows[i].second->heading != _rows[i - 1].second->heading)
            addHeading(*form, _rows[i]);
        addField(*form, _rows[i]);
    }
    _hasKeyButton = isKeyframed();
    if (_hasKeyButton) {
        auto* button = new QPushButton(themeIcon("keys"), tr("Set Key at Playhead"));
        button->setObjectName("setKey");
        form->addRow(button);
        connect(button, &QPushButton::clicked, this, [this, object = _rows[0].first.index] {
            setKey(_workspace.document, object, _workspace.playhead.time());
        });
    }
    _summary = addParagraph(*form, "hint");
    // The old page may hold the very field whose edit led here.
    if (QWidget* old = takeWidget()) {
        old->hide();
        old->deleteLater();
    }
    setWidget(page);
}

void Inspector::addHeading(QFormLayout& form, const Row& row) {
    const Item item = row.first;
    auto* heading = new QLabel(QString::fromStdString(row.second->heading));
    heading->setObjectName("heading");
    if (item.group != GroupId::Keys)
        return form.addRow(heading);
    heading->setText(tr("Key %1").arg(item.key + 1));
    auto* remove = new QToolButton;
    remove->setIcon(themeIcon("delete"));
    remove->setToolTip(tr("Delete this key"));
    connect(remove, &QToolButton::clicked, this, [this, item] {
        _workspace.document.edit(tr("Delete Key"), [&](Scene& scene) {
            std::vector<Key>& keys = scene.objects[item.index].keys;
            keys.erase(keys.begin() + item.key);
        });
    });
    auto* line = new QHBoxLayout;
    line->addWidget(heading, 1);
    line->addWidget(remove, 0, Qt::AlignBottom);
    form.addRow(line);
}

void Inspector::addField(QFormLayout& form, const Row& row) {
    const auto& [item, parameter] = row;
    auto* label = new QLabel(QString::fromStdString(parameter->label));
    auto* field = _fields.emplace_back(new ParameterField(_workspace.document, item, *parameter));
    const QString help = plainToolTip(QString::fromStdString(parameter->help));
    label->setToolTip(help);
    field->setToolTip(help);
    form.addRow(label, field);
    connect(field, &ParameterField::answered, this, [this](const QString& refusal) {
        _refusal = refusal;
        showNotes();
        if (!refusal.isEmpty())
            ensureVisible(0, 0);
    });
}

void Inspector::showNotes() {
    const std::optional<Item>& item = _workspace.document.selection();
    QStringList notes = item ? _workspace.stages.warnings(*item) : QStringList();
    if (!_refusal.isEmpty())
        notes.prepend(_refusal);
    _notes->setText(notes.join("\n\n"));
    _notes->setVisible(!notes.isEmpty());
    _summary->setText(!item || item->group == GroupId::Domain ? sizeSummary(_workspace.document.scene())
                      : isKeyframed()
                          ? tr("Once it has a key, moving it in the viewport sets a key at the playhead.")
                          : QString());
}

} // namespace brisance
