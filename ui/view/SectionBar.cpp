#include "ui/view/SectionBar.h"

#include <QCheckBox>
#include <QComboBox>
#include <QHBoxLayout>
#include <QLabel>
#include <QSlider>

namespace brisance {

SectionBar::SectionBar(Document& document, FrameFeed& feed)
    : _document(document), _feed(feed), _quantity(new QComboBox), _axis(new QComboBox),
      _layer(new QSlider(Qt::Horizontal)), _position(new QLabel), _lock(new QCheckBox(tr("Lock colours"))) {
    for (int quantity = 0; quantity < kQuantityCount; ++quantity)
        _quantity->addItem(QString::fromStdString(quantityName(Quantity(quantity))));
    _axis->addItems({"X", "Y", "Z"});
    _quantity->setObjectName("sectionQuantity");
    _layer->setObjectName("sectionLayer");
    _quantity->setToolTip(tr("What the section shows"));
    _axis->setToolTip(tr("The axis that the section cuts across"));
    _layer->setToolTip(tr("Move the section"));
    _lock->setToolTip(tr("Keep this frame's colour scale while you scrub"));
    _position->setMinimumWidth(fontMetrics().horizontalAdvance("-100.05 m"));

    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(10, 3, 10, 3);
    row->setSpacing(8);
    for (QWidget* control : std::initializer_list<QWidget*>{new QLabel(tr("Section")), _quantity, _axis,
                                                            _layer, _position, _lock})
        row->addWidget(control, control == _layer ? 1 : 0);

    connect(_lock, &QCheckBox::clicked, this, &SectionBar::applyControls);
    connect(_quantity, &QComboBox::activated, this, &SectionBar::applyControls);
    connect(_axis, &QComboBox::activated, this, &SectionBar::turnTo);
    connect(_layer, &QSlider::valueChanged, this, [this](int layer) {
        SectionSettings settings = _feed.settings();
        settings.plane.position =
            VoxelGrid::of(_document.scene().domain).centre(Vec3i::Constant(layer))[settings.plane.axis];
        _feed.setSettings(settings);
    });
    connect(&feed, &FrameFeed::settingsChanged, this, &SectionBar::showSettings);
    connect(&document, &Document::sceneChanged, this, &SectionBar::showSettings);
}

void SectionBar::showSettings() {
    const SectionSettings& settings = _feed.settings();
    const VoxelGrid grid = VoxelGrid::of(_document.scene().domain);
    const int axis = settings.plane.axis;
    const QSignalBlocker quiet(_layer);
    setVisible(settings.visible);
    _quantity->setCurrentIndex(int(settings.quantity));
    _axis->setCurrentIndex(axis);
    _layer->setRange(0, grid.cells[axis] - 1);
    _layer->setValue(grid.cellAt(Vec3::Constant(settings.plane.position))[axis]);
    _position->setText(QString::fromStdString(
        formatQuantity(roundedTo(settings.plane.position, 1e-6), Dimension::Length, 5)));
    _lock->setChecked(settings.lockScale);
}

void SectionBar::applyControls() {
    _feed.setSettings(
        {true, _feed.settings().plane, Quantity(_quantity->currentIndex()), _lock->isChecked()});
}

void SectionBar::turnTo(int axis) {
    SectionSettings settings = _feed.settings();
    settings.plane = planeThroughBlast(_document.scene(), axis);
    _feed.setSettings(settings);
}

} // namespace brisance
