#include "ui/dialogs/FlipbookDialog.h"

#include "render/flipbook/Flipbook.h"
#include "render/flipbook/Footage.h"
#include "ui/common/Theme.h"
#include "ui/dialogs/FlipbookPreview.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QPushButton>
#include <QSpinBox>

namespace brisance {

namespace {

constexpr int kSmallestOfferedSheet = 256;

QSpinBox* numberBox(const char* name, int least, int most, int value, const QString& suffix = {}) {
    auto* box = new QSpinBox;
    box->setObjectName(name);
    box->setRange(least, most);
    box->setValue(value);
    box->setSuffix(suffix);
    return box;
}

QComboBox* choiceBox(const char* name, const QStringList& choices, const QString& help = {}) {
    auto* box = new QComboBox;
    box->setObjectName(name);
    box->addItems(choices);
    box->setToolTip(help);
    return box;
}

QComboBox* sheetSideBox(const char* name, int value) {
    QComboBox* box = choiceBox(name, {});
    for (int side = kSmallestOfferedSheet; side <= FlipbookSettings::kLargestSheet; side *= 2)
        box->addItem(QString::number(side));
    box->setCurrentText(QString::number(value));
    return box;
}

} // namespace

FlipbookDialog::FlipbookDialog(Workspace& workspace, QWidget* parent)
    : OutputDialog(workspace, tr("Flipbook"), parent), _preview(new FlipbookPreview) {
    findChild<QPushButton*>("start")->setText(tr("Write Sheets"));
    findChild<QPushButton*>("justThisOne")->hide();
    addTileRows(workspace.document.scene());
    addFileRows();
    auto* note = new QLabel(tr("It writes four sheets and flipbook.json. The preview is coarser than they "
                               "are. Light and looks are under Render, Fire and Dust in the Scene list."));
    note->setTextFormat(Qt::PlainText);
    note->setWordWrap(true);
    note->setContentsMargins(0, 12, 0, 0);
    form().addRow(note);
    connect(this, &OutputDialog::written, note, &QLabel::setText);
    placePreview();

    const auto refresh = [this, &workspace] {
        if (const auto stage = workspace.stages.stage()) {
            Stage baked = *stage;
            baked.scene = sceneAsBaked();
            _preview->make(baked, {workspace.baker.cache().folder(), {}, frames(), {}, {}}, settings());
        }
    };
    const auto changed = [this] { _untilSettled.start(); };
    connect(&_untilSettled, &QTimer::timeout, this, refresh);
    connect(this, &OutputDialog::framesChanged, this, changed);
    for (QSpinBox* box : {_columns, _rows, _azimuth, _elevation, _fade})
        connect(box, &QSpinBox::valueChanged, this, changed);
    for (QComboBox* box : {_sheetWidth, _sheetHeight})
        connect(box, &QComboBox::currentIndexChanged, this, changed);
    connect(_follow, &QCheckBox::toggled, this, changed);
    refresh();
}

void FlipbookDialog::addTileRows(const Scene& scene) {
    const FlipbookSettings usual;
    _columns = numberBox("columns", 1, FlipbookSettings::kMostTilesAlong, usual.columns, tr(" columns"));
    _rows = numberBox("rows", 1, FlipbookSettings::kMostTilesAlong, usual.rows, tr(" rows"));
    _sheetWidth = sheetSideBox("sheetWidth", usual.width);
    _sheetHeight = sheetSideBox("sheetHeight", usual.height);
    _azimuth = numberBox("azimuth", -180, 180, int(usualAzimuth(scene)), tr("° around"));
    _azimuth->setWrapping(true);
    _azimuth->setToolTip(tr("At 0 it looks along +Y. It starts on the side that the scene's camera is on."));
    _elevation = numberBox("elevation", -90, 90, int(usual.elevation), tr("° above"));
    _follow = new QCheckBox(tr("Follow the effect as it rises"));
    _follow->setToolTip(
        tr("Keeps it at the middle of each tile. flipbook.json says how to move the sprite."));
    _fade = numberBox("fade", 0, 100, int(std::lround(100 * usual.fade)), tr("% of the tiles"));
    _fade->setPrefix(tr("over the last "));

    form().addRow(tr("Grid"), sideBySide({_columns, new QLabel("×"), _rows}));
    form().addRow(tr("Sheet size"), sideBySide({_sheetWidth, new QLabel("×"), _sheetHeight}));
    form().addRow(tr("View from"), sideBySide({_azimuth, _elevation}));
    form().addRow(tr("Framing"), _follow);
    form().addRow(tr("Fade out"), _fade);
}

void FlipbookDialog::addFileRows() {
    _format = choiceBox("format", {tr("PNG"), tr("EXR")},
                        tr("EXR keeps the fire's linear light, with no tone curve"));
    _alpha = choiceBox("alpha", {tr("Straight alpha"), tr("Premultiplied")});
    _green = choiceBox("green", {tr("Green is up (Unity, OpenGL)"), tr("Green is down (Unreal, Direct3D)")});
    form().addRow(tr("Files"), sideBySide({_format, _alpha}));
    form().addRow(tr("Motion"), _green);

    QStringList maps;
    for (const std::string_view name : kSixWayMapNames)
        maps << capitalised(std::string(name));
    const QStringList channels{tr("Red"), tr("Green"), tr("Blue"), tr("Alpha")};
    for (const SixWayMap map : kUnityPacking) {
        _packing << choiceBox(
            "packing", maps,
            tr("%1 channel. It starts as Unity packs it.").arg(channels[_packing.size() % 4]));
        _packing.back()->setCurrentIndex(int(map));
    }
    form().addRow(tr("Six-way A (RGBA)"), sideBySide({_packing[0], _packing[1], _packing[2], _packing[3]}));
    form().addRow(tr("Six-way B (RGBA)"), sideBySide({_packing[4], _packing[5], _packing[6], _packing[7]}));
}

/// Beside the form, since under it the dialog would not fit a laptop's screen.
void FlipbookDialog::placePreview() {
    auto* column = static_cast<QVBoxLayout*>(layout());
    column->removeItem(&form());
    auto* row = new QHBoxLayout;
    row->setSpacing(16);
    form().setSpacing(column->spacing());
    row->addLayout(&form(), 1);
    row->addWidget(_preview);
    column->insertLayout(0, row);
    // Leaves the least width to the layout, which needs more than the base class sets.
    setMinimumWidth(0);
}

FlipbookSettings FlipbookDialog::settings() const {
    FlipbookSettings chosen{.columns = _columns->value(),
                            .rows = _rows->value(),
                            .width = _sheetWidth->currentText().toInt(),
                            .height = _sheetHeight->currentText().toInt(),
                            .azimuth = _azimuth->value(),
                            .elevation = double(_elevation->value()),
                            .follows = _follow->isChecked(),
                            .fade = _fade->value() / 100.0,
                            .exr = _format->currentIndex() == 1,
                            .premultiplied = _alpha->currentIndex() == 1,
                            .greenDown = _green->currentIndex() == 1};
    std::ranges::transform(_packing, chosen.packing.begin(),
                           [](const QComboBox* box) { return SixWayMap(box->currentIndex()); });
    return chosen;
}

OutputDialog::Work FlipbookDialog::plannedWork() {
    return [chosen = settings()](const Stage& stage, const FrameJob& job) {
        return writeFlipbook(stage, job, chosen);
    };
}

} // namespace brisance
