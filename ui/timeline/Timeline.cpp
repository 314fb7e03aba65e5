#include "ui/timeline/Timeline.h"

#include "core/scene/Playback.h"
#include "ui/common/Theme.h"
#include "ui/document/Edits.h"
#include "ui/timeline/CurveEditor.h"
#include "ui/timeline/EffectBars.h"
#include "ui/timeline/ProbePlot.h"
#include "ui/timeline/RampEditor.h"
#include <QAction>
#include <QBoxLayout>
#include <QLabel>
#include <QMenu>
#include <QSpinBox>
#include <QToolButton>

namespace brisance {

Timeline::Timeline(Workspace& workspace) : _workspace(workspace) {
    auto* ruler = new TimelineRuler(workspace);
    auto* controls = new QVBoxLayout;
    controls->setSpacing(2);
    controls->addLayout(makeTransport());
    controls->addLayout(makeClock());
    auto* graphButtons = new QVBoxLayout;
    graphButtons->setSpacing(2);
    auto* top = new QHBoxLayout;
    top->setSpacing(6);
    top->addLayout(controls);
    top->addLayout(graphButtons);
    auto* curveButton = new QVBoxLayout;
    curveButton->setAlignment(Qt::AlignTop);
    top->addLayout(curveButton);
    top->addWidget(ruler, 1);
    top->addWidget(makeSpeedButton(*ruler));
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(6, 5, 8, 5);
    column->setSpacing(3);
    column->addLayout(top);
    column->addWidget(new EffectBars(workspace, *ruler));

    addGraph(*graphButtons, new RampEditor(workspace, *ruler), "ramp", tr("Ramp"), Qt::SHIFT | Qt::Key_R)
        ->setText(tr("Speed Ramp"));
    addGraph(*curveButton, new CurveEditor(workspace, *ruler), "curves", tr("Curves"), Qt::SHIFT | Qt::Key_C)
        ->setText(tr("Curve Editor"));
    QAction* plot =
        addGraph(*graphButtons, new ProbePlot(workspace, *ruler), "plot", tr("Plot"), Qt::SHIFT | Qt::Key_P);
    plot->setText(tr("Probe Plot"));
    connect(&workspace.document, &Document::sceneChanged, this, [this, plot] {
        const std::size_t count = _workspace.document.scene().probes.size();
        if ((std::exchange(_probeCount, count) == 0) != (count == 0))
            plot->setChecked(count > 0);
    });
}

QAction* Timeline::addButton(QBoxLayout& row, const char* name, const QString& text,
                             const QKeySequence& keys) {
    QAction* action = addAction(themeIcon(name), text, keys);
    action->setObjectName(name);
    action->setToolTip(QString("%1 (%2)").arg(text, keys.toString(QKeySequence::NativeText)));
    auto* button = new QToolButton;
    button->setObjectName("small");
    button->setDefaultAction(action);
    button->setMinimumSize(26, 23);
    button->setFocusPolicy(Qt::NoFocus);
    row.addWidget(button);
    return action;
}

QLayout* Timeline::makeTransport() {
    Playhead* playhead = &_workspace.playhead;
    auto* row = new QHBoxLayout;
    row->setSpacing(1);
    const auto add = [&](const char* name, const QString& text, const QKeySequence& keys,
                         const std::function<void()>& run) {
        QAction* action = addButton(*row, name, text, keys);
        connect(action, &QAction::triggered, this, run);
        return action;
    };
    add("first", tr("First Frame"), Qt::SHIFT | Qt::Key_Left, [=] { playhead->goTo(0); });
    add("previous", tr("Previous Frame"), Qt::Key_Left, [=] { playhead->goTo(playhead->frame() - 1); });
    QAction* play =
        add("play", tr("Play or Stop"), Qt::Key_Space, [=] { playhead->setPlaying(!playhead->isPlaying()); });
    add("next", tr("Next Frame"), Qt::Key_Right, [=] { playhead->goTo(playhead->frame() + 1); });
    add("last", tr("Last Frame"), Qt::SHIFT | Qt::Key_Right,
        [=] { playhead->goTo(std::numeric_limits<int>::max()); });
    connect(playhead, &Playhead::playingChanged, this,
            [play](bool playing) { play->setIcon(themeIcon(playing ? "stop" : "play")); });
    QAction* loop = addButton(*row, "loop", tr("Loop"), Qt::SHIFT | Qt::Key_L);
    loop->setCheckable(true);
    loop->setChecked(true);
    connect(loop, &QAction::toggled, playhead, &Playhead::setLooping);
    return row;
}

QLayout* Timeline::makeClock() {
    auto* frame = new QSpinBox;
    frame->setObjectName("frame");
    frame->setToolTip(tr("Frame"));
    frame->setButtonSymbols(QAbstractSpinBox::NoButtons);
    frame->setAlignment(Qt::AlignCenter);
    frame->setKeyboardTracking(false);
    frame->setFocusPolicy(Qt::ClickFocus);
    frame->setFixedWidth(62);
    auto* clock = new QLabel;
    clock->setObjectName("clock");
    clock->setToolTip(tr("Simulated time"));
    clock->setAlignment(Qt::AlignCenter);
    clock->setFixedWidth(fontMetrics().horizontalAdvance("0.000000 ms") + 12);
    const auto showTime = [this, frame, clock] {
        const ShotTiming& timing = _workspace.document.timing();
        const QSignalBlocker quiet(frame);
        frame->setRange(timing.firstFrame, timing.firstFrame + timing.frames - 1);
        frame->setValue(timing.firstFrame + _workspace.playhead.frame());
        clock->setText(
            QString::fromStdString(formatQuantity(_workspace.playhead.time(), Dimension::Time, 4)));
    };
    connect(&_workspace.playhead, &Playhead::moved, this, showTime);
    connect(&_workspace.document, &Document::sceneChanged, this, showTime);
    connect(frame, &QSpinBox::valueChanged, this,
            [this, frame](int number) { _workspace.playhead.goTo(number - frame->minimum()); });
    connect(frame, &QSpinBox::editingFinished, frame, &QWidget::clearFocus);
    auto* row = new QHBoxLayout;
    row->addWidget(frame);
    row->addWidget(clock);
    return row;
}

/// It shows the speed at the playhead, and its menu sets another from there on.
QWidget* Timeline::makeSpeedButton(const TimelineRuler& ruler) {
    auto* menu = new QMenu(tr("Speed from Here"), this);
    for (const int slower : {1, 2, 5, 20, 100, 500})
        menu->addAction(
                slower == 1 ? tr("Real Time from Here") : tr("%1 Times Slower from Here").arg(slower), this,
                [this, slower] { playFrom(_workspace.document, _workspace.playhead.frame(), 1.0 / slower); })
            ->setObjectName(QString("speed.%1").arg(slower));
    addAction(menu->menuAction());
    connect(&ruler, &TimelineRuler::menuRequested, menu, [menu](const QPoint& place) { menu->popup(place); });
    auto* button = new QToolButton;
    button->setObjectName("speed");
    button->setToolTip(tr("How fast this frame plays. Click to set the speed from here on."));
    button->setMenu(menu);
    button->setPopupMode(QToolButton::InstantPopup);
    button->setFocusPolicy(Qt::NoFocus);
    button->setFixedWidth(fontMetrics().horizontalAdvance("00000× slower") + 20);
    const auto showSpeed = [this, button] {
        button->setText(QString::fromStdString(
            describeSpeed(playbackSpeed(_workspace.document.timing(), _workspace.playhead.frame()))));
    };
    connect(&_workspace.playhead, &Playhead::moved, this, showSpeed);
    connect(&_workspace.document, &Document::sceneChanged, this, showSpeed);
    return button;
}

QAction* Timeline::addGraph(QBoxLayout& buttons, QWidget* graph, const char* name, const QString& text,
                            const QKeySequence& keys) {
    layout()->addWidget(graph);
    graph->hide();
    QAction* action = addButton(buttons, name, text, keys);
    action->setIconText(text);
    action->setCheckable(true);
    connect(action, &QAction::toggled, graph, &QWidget::setVisible);
    auto* button = static_cast<QToolButton*>(buttons.itemAt(buttons.count() - 1)->widget());
    button->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    button->setSizePolicy(QSizePolicy::Minimum, QSizePolicy::Fixed);
    return action;
}

} // namespace brisance
