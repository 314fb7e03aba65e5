#pragma once // Internal: see app/api.

#include "ui/view/FrameFeed.h"

#include <QWidget>

class QCheckBox;
class QComboBox;
class QLabel;
class QSlider;

namespace brisance {

/// The controls of the cross-section, above the viewport for as long as it shows.
class SectionBar : public QWidget {
    Q_OBJECT
public:
    SectionBar(Document& document, FrameFeed& feed);

private:
    void showSettings();
    void applyControls();
    void turnTo(int axis);

    Document& _document;
    FrameFeed& _feed;

    QComboBox* _quantity;
    QComboBox* _axis;
    QSlider* _layer;
    QLabel* _position;
    QCheckBox* _lock;
};

} // namespace brisance
