#include "ui/panels/TakeList.h"

#include "core/support/Error.h"
#include "ui/common/Dialogs.h"
#include "ui/common/Theme.h"
#include <QAction>
#include <QDateTime>
#include <QFileInfo>
#include <QMessageBox>
#include <QMouseEvent>
#include <QPainter>

namespace brisance {

TakeList::TakeList(Takes& takes) : _takes(takes) {
    setContextMenuPolicy(Qt::ActionsContextMenu);
    setSelectionMode(NoSelection);
    setFocusPolicy(Qt::NoFocus);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    setToolTip(
        plainToolTip(tr("Tick one take to see it beside the scene, or two to see them beside each other. "
                        "Right-click one to go back to it or delete it.")));
    addCommands();
    connect(&takes, &Takes::changed, this, &TakeList::refresh);
}

void TakeList::mousePressEvent(QMouseEvent* event) {
    QListWidget::mousePressEvent(event);
    if (const QModelIndex index = indexAt(event->pos()); index.isValid() && event->button() == Qt::LeftButton)
        toggle(_takes.files()[index.row()]);
}

void TakeList::addCommands() {
    const auto add = [this](const char* name, const QString& text,
                            const std::function<void(const Path&)>& run) {
        addAction(text, this, [this, run] {
            if (currentRow() >= 0)
                run(Path(_takes.files()[currentRow()]));
        })->setObjectName(name);
    };
    add("restoreTake", tr("Go Back to It"), [this](const Path& take) {
        const auto restore = [this, take] {
            try {
                _takes.restore(take);
            } catch (const Error& error) {
                showProblem(this, tr("The take could not be read."), QString::fromUtf8(error.what()));
            }
        };
        if (!_takes.wouldLoseFrames())
            return restore();
        askBeforeReplacing(this, tr("Replace the present frames with those of %1?").arg(Takes::nameOf(take)),
                           tr("They are stale or still baking, and so cannot be kept as a take first."),
                           tr("Replace"), restore);
    });
    add("deleteTake", tr("Delete…"), [this](const Path& take) {
        if (QMessageBox::question(this, "Brisance",
                                  tr("Delete %1? This cannot be undone.").arg(Takes::nameOf(take))) ==
            QMessageBox::Yes)
            _takes.remove(take);
    });
}

void TakeList::refresh() {
    const std::vector<Path>& files = _takes.files();
    std::erase_if(_ticked, [&](const Path& take) { return std::ranges::find(files, take) == files.end(); });
    while (count() != int(files.size())) {
        if (count() > int(files.size()))
            delete item(count() - 1);
        else
            addItem(QString());
    }
    for (int row = 0; row < count(); ++row) {
        const QDateTime kept = QFileInfo(QString::fromStdString(files[row].string())).lastModified();
        item(row)->setText(Takes::nameOf(files[row]) +
                           kept.toString(kept.date() == QDate::currentDate() ? "   hh:mm" : "   d MMM"));
        item(row)->setFlags(Qt::ItemIsEnabled);
        item(row)->setIcon(
            themeIcon(std::ranges::find(_ticked, files[row]) != _ticked.end() ? "enabled" : "disabled"));
    }
    Q_EMIT compared(_ticked);
}

void TakeList::toggle(const Path& take) {
    if (std::erase(_ticked, take) == 0)
        _ticked.push_back(take);
    if (_ticked.size() > 2)
        _ticked.erase(_ticked.begin());
    refresh();
}

void TakeList::paintEvent(QPaintEvent* event) {
    QListWidget::paintEvent(event);
    if (count() > 0)
        return;
    QPainter painter(viewport());
    painter.setPen(kDimTextColour);
    painter.drawText(viewport()->rect().adjusted(10, 6, -10, 0), Qt::TextWordWrap,
                     tr("Keep Take holds on to a bake, to compare with the next."));
}

} // namespace brisance
