#include "ui/panels/Timeline.h"

#include "ui/panels/TimelineRuler.h"
#include "ui/window/Theme.h"

#include <QAction>
#include <QHBoxLayout>
#include <QLabel>
#include <QToolButton>

namespace brisance {

Timeline::Timeline(Workspace& workspace) {
    Playhead& playhead = workspace.playhead;
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(8, 6, 12, 6);
    row->setSpacing(2);
    const auto addButton = [&](const char* name, const QString& text, const QKeySequence& keys,
                               const std::function<void()>& run) {
        QAction* action = addAction(themeIcon(name), text, keys, this, run);
        action->setObjectName(name);
        action->setToolTip(QString("%1 (%2)").arg(text, keys.toString(QKeySequence::NativeText)));
        auto* button = new QToolButton;
        button->setDefaultAction(action);
        button->setIconSize({18, 18});
        button->setFocusPolicy(Qt::NoFocus);
        row->addWidget(button);
        return action;
    };
    addButton("first", tr("First Frame"), Qt::SHIFT | Qt::Key_Left, [&playhead] { playhead.goTo(0); });
    addButton("previous", tr("Previous Frame"), Qt::Key_Left,
              [&playhead] { playhead.goTo(playhead.frame() - 1); });
    QAction* play = addButton("play", tr("Play or Pause"), Qt::Key_Space,
                              [&playhead] { playhead.setPlaying(!playhead.isPlaying()); });
    addButton("next", tr("Next Frame"), Qt::Key_Right, [&playhead] { playhead.goTo(playhead.frame() + 1); });
    addButton("last", tr("Last Frame"), Qt::SHIFT | Qt::Key_Right,
              [&playhead] { playhead.goTo(std::numeric_limits<int>::max()); });
    connect(&playhead, &Playhead::playingChanged, this,
            [play](bool playing) { play->setIcon(themeIcon(playing ? "pause" : "play")); });

    auto* clock = new QLabel;
    clock->setObjectName("clock");
    clock->setToolTip(tr("Simulated time"));
    clock->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    clock->setFixedWidth(fontMetrics().horizontalAdvance("000.00 ms") + 16);
    const auto showTime = [clock, &playhead] {
        clock->setText(QString::fromStdString(formatQuantity(playhead.time(), Dimension::Time, 4)));
    };
    connect(&playhead, &Playhead::moved, this, showTime);
    connect(&workspace.document, &Document::sceneChanged, this, showTime);

    row->addSpacing(8);
    row->addWidget(new TimelineRuler(workspace), 1);
    row->addWidget(clock);
}

} // namespace brisance
