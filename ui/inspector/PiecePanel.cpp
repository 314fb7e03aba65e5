#include "ui/inspector/PiecePanel.h"

#include "ui/common/Theme.h"

#include <QGridLayout>
#include <QLabel>
#include <QPushButton>

namespace brisance {

PiecePanel::PiecePanel(Document& document) : _document(document), _name(new QLabel) {
    _name->setObjectName("pieceName");
    _name->setTextFormat(Qt::PlainText);
    _name->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(12, 6, 8, 2);
    grid->setSpacing(3);
    int column = 0;
    const auto add = [&](const char* name, const QString& text, const QString& tip,
                         const std::function<void()>& run) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setToolTip(plainToolTip(tip));
        button->setFocusPolicy(Qt::NoFocus);
        button->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        connect(button, &QPushButton::clicked, this, run);
        grid->addWidget(button, 1, column++);
    };
    add("piece.aim", tr("Aim…"), tr("Then click where it is to come down."),
        [this] { Q_EMIT _document.markWanted(); });
    add("piece.hold", tr("Hold"), tr("It stays where it is until the frame in view."),
        [this] { holdUntil(tr("Hold Piece"), _document.timing().timeOf(_document.frame())); });
    add("piece.pin", tr("Pin"), tr("It never moves."), [this] { holdUntil(tr("Pin Piece"), kLatestTime); });
    add("piece.free", tr("Free"), tr("Take back its aim and its hold."), [this] {
        _document.requestEdit(tr("Free Piece"),
                              [&](Scene& scene) { setDirection(scene, _document.piece(), {}); });
    });
    add("piece.hide", tr("Hide"), tr("Leave it out. For a fragment, this needs no new bake."), [this] {
        _document.requestEdit(tr("Hide Piece"),
                              [&](Scene& scene) { brisance::hide(scene, _document.piece()); });
    });
    grid->addWidget(_name, 0, 0, 1, column);
    for (const auto signal : {&Document::selectionChanged, &Document::picked, &Document::sceneChanged})
        connect(&document, signal, this, &PiecePanel::refresh);
    refresh();
}

void PiecePanel::refresh() {
    const std::optional<Item> item = _document.selection();
    setVisible(item && item->group == GroupId::Objects);
    if (isHidden())
        return;
    const PickedPiece piece = _document.piece();
    _name->setText(piece.number > 0 ? tr("Fragment %1").arg(piece.number)
                   : piece.point    ? tr("The piece that breaks from there")
                   : !piece.part.empty()
                       ? tr("The part %1").arg(QString::fromStdString(piece.part).simplified())
                       : tr("The whole object. A click picks one piece of it."));
    findChild<QPushButton*>("piece.hide")->setEnabled(piece.canBeHidden());
    findChild<QPushButton*>("piece.free")->setEnabled(directionOf(_document.scene(), piece).isGiven());
}

void PiecePanel::holdUntil(const QString& label, double time) {
    _document.requestEdit(label, [&](Scene& scene) {
        Direction direction = directionOf(scene, _document.piece());
        direction.heldUntil = time;
        setDirection(scene, _document.piece(), direction);
    });
}

} // namespace brisance
