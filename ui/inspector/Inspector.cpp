#include "ui/inspector/Inspector.h"

#include "core/scene/IdleSettings.h"
#include "core/simulation/BakeEstimate.h"
#include "core/simulation/MemoryBudget.h"
#include "core/support/Text.h"
#include "ui/document/Edits.h"

#include "core/refine/RefineEstimate.h"
#include "core/stage/Fireball.h"
#include "ui/common/Theme.h"
#include "ui/document/Transforms.h"
#include "ui/inspector/ParameterField.h"
#include "ui/inspector/PartList.h"
#include "ui/inspector/PiecePanel.h"
#include "ui/inspector/SizeField.h"
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QScrollArea>
#include <QScrollBar>
#include <QToolButton>

namespace brisance {

namespace {

QLabel* makeParagraph(const char* style) {
    auto* label = new QLabel;
    label->setObjectName(style);
    label->setTextFormat(Qt::PlainText);
    label->setWordWrap(true);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    return label;
}

QString roughDuration(double seconds) {
    const auto [count, unit] = seconds < 90     ? std::pair(seconds, "s")
                               : seconds < 5400 ? std::pair(seconds / 60, "min")
                                                : std::pair(seconds / 3600, "h");
    const double step = count < 12 ? 1 : 5;
    return QString("%1 %2").arg(std::max(1.0, roundedTo(count, step))).arg(unit);
}

QString describeCost(const Scene& scene, const Stage* stage) {
    const Vec3 cells = scene.domain.cellCounts();
    const BakeEstimate cost = estimateBake(scene, stage != nullptr ? largestFireball(*stage) : 0);
    return Inspector::tr("%1 × %2 × %3 voxels, about %4\n%5 of memory, about %6 of disk")
               .arg(cells.x())
               .arg(cells.y())
               .arg(cells.z())
               .arg(roughDuration(cost.seconds), QString::fromStdString(formatBytes(cost.memoryBytes)),
                    QString::fromStdString(formatBytes(cost.diskBytes))) +
           (fitsInMemory(cost.memoryBytes) ? QString()
                                           : Inspector::tr("\nThat is more memory than this machine has."));
}

/// Empty if there is no stage, or it is not refined.
QString describeRefining(const Stage* stage) {
    if (stage == nullptr || stage->scene.refine.factor == 1)
        return {};
    const RefineEstimate cost = estimateRefine(*stage);
    return Inspector::tr("\nRefining %1 times: about %2 and %3 of memory")
        .arg(stage->scene.refine.factor)
        .arg(roughDuration(cost.seconds), QString::fromStdString(formatBytes(cost.memoryBytes)));
}

QString helpFor(const Parameter& parameter) {
    std::string help = parameter.help;
    if (const auto units = unitNames(parameter.dimension); units.size() > 1)
        help += "\nUnits: " + joined(units, ", ");
    return plainToolTip(
        QString::fromStdString(help) +
        (parameter.affectsBake ? QString() : Inspector::tr("\nChanging it needs no new bake.")));
}

} // namespace

Inspector::Inspector(Workspace& workspace)
    : _workspace(workspace), _scroll(new QScrollArea), _notes(makeParagraph("warning")),
      _clearIdle(new QPushButton(tr("Clear Values That Do Nothing"))), _estimate(makeParagraph("estimate")) {
    setMinimumWidth(320);
    _scroll->setWidgetResizable(true);
    _scroll->setFrameShape(QFrame::NoFrame);
    _scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    _estimate->setToolTip(
        plainToolTip(tr("What a bake will take. The memory is the most it can; time and disk are rough.")));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(0, 0, 0, 0);
    column->setSpacing(0);
    auto* size = new SizeField(workspace);
    connect(size, &SizeField::answered, this, &Inspector::showRefusal);
    column->addWidget(size);
    column->addWidget(new PiecePanel(workspace.document));
    column->addWidget(_scroll, 1);
    column->addWidget(_notes);
    column->addWidget(_clearIdle);
    column->addWidget(_estimate);
    _clearIdle->setObjectName("clearIdle");
    _clearIdle->setFocusPolicy(Qt::TabFocus);
    _clearIdle->hide();
    connect(_clearIdle, &QPushButton::clicked, this, [&document = workspace.document] {
        document.edit(tr("Clear Values"), [&](Scene& scene) {
            for (const Item item : document.selected())
                clearIdleSettings(scene, item);
        });
    });
    connect(&workspace.document, &Document::sceneChanged, this, &Inspector::refresh);
    connect(&workspace.document, &Document::keyedValuesChanged, this, &Inspector::refresh);
    connect(&workspace.document, &Document::selectionChanged, this, &Inspector::refresh);
    connect(&workspace.stages, &StageKeeper::changed, this, &Inspector::showNotes);
}

/// With nothing selected, the settings that are changed most: the time's, the playback's and the domain's.
std::vector<Inspector::Section> Inspector::sectionsToShow() const {
    const Scene& scene = _workspace.document.shown();
    const std::optional<Item> selected = _workspace.document.selection();
    std::vector<Section> sections;
    const auto addParameters = [&](Item item) {
        for (const Parameter& parameter : groupOf(item.group).parameters) {
            // The scene list has a switch for it.
            if (!parameter.applies(scene, item) || parameter.key == "hidden")
                continue;
            if (sections.empty() || sections.back().item != item ||
                sections.back().heading != parameter.heading)
                sections.push_back({item, parameter.heading, {}, {}});
            sections.back().parameters.push_back(&parameter);
        }
    };
    for (const Item item : selected
                               ? std::vector{*selected}
                               : std::vector<Item>{{GroupId::Time}, {GroupId::Playback}, {GroupId::Domain}}) {
        addParameters(item);
        if (item.group == GroupId::Domain || item.group == GroupId::Refine)
            sections.push_back({item, {}, {}, item.group});
        for (const Group& list : parameterGroups()) {
            if (list.parent != item.group || !list.applies(scene, item))
                continue;
            // The list of parts shows all but their directions, and comes right under the object.
            const bool isOfParts = list.id == GroupId::Overrides;
            for (int i = 0; i < list.count(scene, item); ++i)
                if (!isOfParts || scene.objects[item.index].overrides[i].direction.isGiven())
                    addParameters(list.itemAt(i, item));
            if (list.id != GroupId::Pieces)
                sections.insert(isOfParts ? sections.begin() + 1 : sections.end(), {item, {}, {}, list.id});
        }
    }
    sections.front().selectedAlike =
        int(std::ranges::count(_workspace.document.selected(), sections.front().item.group, &Item::group));
    // How an object breaks matters more than its friction.
    if (const auto breaking = std::ranges::find(sections, "Breaking", &Section::heading);
        breaking != sections.end())
        std::rotate(sections.begin() + 1, breaking, breaking + 1);
    return sections;
}

void Inspector::refresh() {
    _refusal.clear();
    if (std::vector<Section> sections = sectionsToShow(); sections != _sections) {
        const bool sameItem = !_sections.empty() && sections.front().item == _sections.front().item;
        const int scrolled = sameItem ? _scroll->verticalScrollBar()->value() : 0;
        _sections = std::move(sections);
        rebuild();
        _scroll->verticalScrollBar()->setValue(scrolled);
    }
    for (ParameterField* field : _fields)
        field->refresh();
    showNotes();
}

void Inspector::rebuild() {
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(6, 6, 6, 6);
    column->setSpacing(4);
    _fields.clear();
    _labels.clear();
    for (const Section& section : _sections) {
        if (section.addsTo)
            column->addWidget(makeAddButton(section.item, *section.addsTo));
        else
            addSection(*column, section);
    }
    column->addStretch();
    // Deleted later, since the field whose edit caused this rebuild may be on it.
    if (QWidget* old = _scroll->takeWidget()) {
        old->hide();
        old->deleteLater();
    }
    _scroll->setWidget(page);
}

void Inspector::addSection(QVBoxLayout& column, const Section& section) {
    const bool isEntry = groupOf(section.item.group).parent.has_value();
    const QString title = QString::fromStdString(section.heading) +
                          (isEntry ? " " + QString::number(section.item.key + 1) : "");
    auto* heading = new QToolButton;
    heading->setObjectName("heading");
    heading->setText(section.selectedAlike > 1
                         ? tr("%1 (changes all %2 selected)").arg(title).arg(section.selectedAlike)
                         : title);
    heading->setIconSize({12, 12});
    heading->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    heading->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    heading->setFocusPolicy(Qt::NoFocus);
    auto* line = new QHBoxLayout;
    line->addWidget(heading);
    if (isEntry) {
        auto* remove = new QToolButton;
        remove->setObjectName("remove");
        remove->setIcon(themeIcon("delete"));
        remove->setToolTip(tr("Delete it"));
        remove->setFocusPolicy(Qt::NoFocus);
        connect(remove, &QToolButton::clicked, this,
                [this, item = section.item] { removeEntry(_workspace.document, item); });
        line->addWidget(remove);
    }
    QWidget* body = makeBody(section);
    column.addLayout(line);
    column.addWidget(body);

    const auto showFolding = [this, heading, body, title] {
        heading->setIcon(themeIcon(_folded.contains(title) ? "collapsed" : "expanded"));
        body->setHidden(_folded.contains(title));
    };
    showFolding();
    connect(heading, &QToolButton::clicked, this, [this, title, showFolding] {
        if (!_folded.remove(title))
            _folded.insert(title);
        showFolding();
    });
}

QWidget* Inspector::makeBody(const Section& section) {
    auto* body = new QWidget;
    auto* grid = new QGridLayout(body);
    grid->setContentsMargins(6, 0, 0, 4);
    grid->setVerticalSpacing(3);
    grid->setColumnMinimumWidth(0, fontMetrics().horizontalAdvance("Outward speed"));
    grid->setColumnStretch(1, 1);
    int row = 0;
    for (const Parameter* parameter : section.parameters) {
        auto* label = new QLabel(QString::fromStdString(parameter->label));
        auto* field = _fields.emplace_back(new ParameterField(_workspace.document, section.item, *parameter));
        grid->addWidget(label, row, 0);
        grid->addWidget(field, row++, 1);
        connect(field, &ParameterField::answered, this, &Inspector::showRefusal);
        _labels.push_back(label);
    }
    return body;
}

/// The domain has no list; its button fits it to the scene.
QWidget* Inspector::makeAddButton(Item owner, GroupId list) {
    Workspace* w = &_workspace;
    const auto make = [this](const char* name, const char* icon, const QString& text, const QString& tip,
                             const std::function<void()>& run) {
        auto* button = new QPushButton(themeIcon(icon), text);
        button->setObjectName(name);
        button->setToolTip(plainToolTip(tip));
        button->setFocusPolicy(Qt::TabFocus);
        connect(button, &QPushButton::clicked, this, run);
        return button;
    };
    if (list == GroupId::Overrides)
        return new PartList(_workspace, owner.index);
    if (list == GroupId::Refine)
        return make("refineNow", "refine", tr("Refine"), tr("The coarse frames stay usable meanwhile."),
                    [w] { w->baker.refine(); });
    if (list == GroupId::Keys || list == GroupId::ChargeKeys || list == GroupId::CameraKeys)
        return make("setKey", "keys", tr("Set Key at Playhead"),
                    tr("Once it has a key, moving or turning it in the viewport sets one at the playhead."),
                    [w] { setKeys(w->document, w->playhead.time()); });
    if (list == GroupId::Anchors)
        return make("addAnchor", "add", tr("Add Anchor"), tr("A box within which the object is held still."),
                    [w, owner] { addAnchor(w->document, owner.index); });
    if (list == GroupId::Regions)
        return make("addRegion", "add", tr("Add Region"),
                    tr("A box within which the object is weaker or stronger."),
                    [w, owner] { addRegion(w->document, owner.index); });
    if (list == GroupId::PathPoints)
        return make("drawPath", "curves", tr("Draw Path…"),
                    tr("Then drag in the viewport, the way that the smoke is to go."),
                    [w] { Q_EMIT w->document.pathWanted(); });
    if (list == GroupId::Ramp)
        return make("addRampKey", "add", tr("Add Ramp Key"),
                    tr("Pin a simulated time to a place in the shot."), [w] { addRampKey(w->document); });
    return make("fitDomain", "fit", tr("Fit Domain to Scene"),
                tr("Draw it around everything, with room for the blast."), [w] { w->fitDomainToScene(); });
}

void Inspector::showRefusal(const QString& refusal) {
    _refusal = refusal;
    showNotes();
}

/// What the rest of the scene says about each field: that it does nothing, or what "auto" comes to.
void Inspector::annotateFields() {
    const Scene& scene = _workspace.document.shown();
    for (std::size_t i = 0; i < _fields.size(); ++i) {
        ParameterField& field = *_fields[i];
        if (!exists(scene, field.item()))
            continue;
        const char* whyIdle = field.parameter().idleCause(scene, field.item());
        for (QWidget* part : std::initializer_list<QWidget*>{&field, _labels[i]}) {
            part->setEnabled(whyIdle == nullptr);
            part->setToolTip(whyIdle != nullptr ? plainToolTip(tr("It does nothing now. %1").arg(whyIdle))
                                                : helpFor(field.parameter()));
        }
        field.showAutomatic(_workspace.stages.facts().automaticValue(scene, field.item(), field.parameter()));
    }
}

void Inspector::showNotes() {
    annotateFields();
    _estimate->setText(describeCost(_workspace.document.scene(), _workspace.stages.stage().get()) +
                       describeRefining(_workspace.stages.stage().get()));
    const std::optional<Item> item = _workspace.document.selection();
    QStringList notes = item ? _workspace.stages.warnings(*item) : QStringList();
    if (!_refusal.isEmpty())
        notes.prepend(_refusal);
    _notes->setText(notes.join("\n\n"));
    _notes->setVisible(!notes.isEmpty());
    _clearIdle->setVisible(item && _workspace.stages.hasIdleSettings(*item));
}

} // namespace brisance
