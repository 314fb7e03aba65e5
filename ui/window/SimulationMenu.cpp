#include "core/scene/Playback.h"
#include "ui/common/Theme.h"
#include "ui/document/Edits.h"
#include "ui/timeline/Timeline.h"
#include "ui/window/Commands.h"
#include "ui/window/MainWindow.h"
#include "ui/window/Menus.h"
#include <QActionGroup>
#include <QInputDialog>

namespace brisance {

namespace {

void addQualities(QMenu& menu, Document* document) {
    const Parameter* quality = groupOf(GroupId::Domain).find("quality");
    auto* group = new QActionGroup(&menu);
    for (const std::string& choice : quality->choices) {
        QAction* action = addCommand(menu,
                                     {QString::fromStdString("quality." + choice),
                                      capitalised(choice),
                                      {},
                                      nullptr,
                                      QString::fromStdString(quality->help)},
                                     [=] {
                                         document->requestEdit(QMenu::tr("Set Quality"), [&](Scene& scene) {
                                             quality->set(scene, {}, choice);
                                         });
                                     });
        action->setCheckable(true);
        group->addAction(action);
    }
    const auto tick = [=] { group->actions()[int(document->scene().domain.quality)]->setChecked(true); };
    QObject::connect(document, &Document::sceneChanged, group, tick);
    QObject::connect(document, &Document::refused, group, tick);
}

void askToExtend(Document& document, QWidget& window) {
    bool agreed = false;
    const int frames =
        QInputDialog::getInt(&window, QMenu::tr("Extend the Shot"), QMenu::tr("Frames to add:"),
                             int(std::ceil(document.scene().time.fps)), 1, kMaxFrames, 1, &agreed);
    if (agreed)
        document.requestEdit(QMenu::tr("Extend the Shot"),
                             [&](Scene& scene) { scene.time = extendedBy(scene.time, frames); });
}

} // namespace

void fillSimulationMenu(QMenu& menu, MainWindow& window) {
    Document* document = &window.workspace().document;
    Baker* baker = &window.workspace().baker;
    Takes* takes = &window.takes();
    QAction* start = addCommand(menu,
                                {"simulate", QMenu::tr("&Simulate"), Qt::CTRL | Qt::Key_Return, "simulate",
                                 QMenu::tr("Run the solver, or go on from where it paused")},
                                [=] { baker->start(); });
    QAction* refine =
        addCommand(menu,
                   {"refine", QMenu::tr("Re&fine"), Qt::CTRL | Qt::SHIFT | Qt::Key_Return, "refine",
                    QMenu::tr("Simulate the fire, smoke and dust again, finer, following these frames")},
                   [=] { baker->refine(); });
    QAction* pause = addCommand(menu,
                                {"stop", QMenu::tr("&Pause"), Qt::Key_Escape, "pause",
                                 QMenu::tr("Stop the solver, and keep its frames")},
                                [=] { baker->stop(); });
    QAction* live = addSwitch(menu,
                              {"live", QMenu::tr("&Live"), Qt::CTRL | Qt::Key_L, "live",
                               QMenu::tr("Simulate a draft after each edit")},
                              [=](bool on) { baker->setLive(on); });
    addCommand(menu,
               {"extend",
                QMenu::tr("&Extend…"),
                {},
                nullptr,
                QMenu::tr("Add frames to the end, and keep those that are baked")},
               [document, &window] { askToExtend(*document, window); });
    QAction* approve =
        addCommand(menu,
                   {"approve",
                    QMenu::tr("&Approve up to Here"),
                    {},
                    "tick",
                    QMenu::tr("Protect the frames up to the playhead. Later edits act only after them")},
                   [=] { approveUpTo(*document, document->frame()); });
    QAction* withdraw = addCommand(menu, {"withdraw", QMenu::tr("&Withdraw Approval")}, [=] {
        document->requestEdit(QMenu::tr("Withdraw Approval"),
                              [](Scene& scene) { scene.time.approved = kOff; });
    });
    const auto enableApproval = [=] {
        const int needed = document->timing().bakedFramesFor(document->frame());
        approve->setEnabled(needed > 1 && needed <= baker->framesHolding());
        withdraw->setEnabled(document->scene().time.approved != kOff);
    };
    QObject::connect(baker, &Baker::changed, &menu, enableApproval);
    QObject::connect(&window.workspace().playhead, &Playhead::moved, &menu, enableApproval);
    QAction* keep = addCommand(menu,
                               {"keepTake", QMenu::tr("&Keep Take"), Qt::CTRL | Qt::Key_T, "take",
                                QMenu::tr("Keep these frames, to compare with others")},
                               [=] { takes->keep(); });
    QObject::connect(baker, &Baker::changed, &menu, [=] {
        const bool paused = !baker->isRunning() && !baker->isStale() && !baker->cache().isOfAnotherSolver() &&
                            baker->framesReady() > 0 && baker->framesReady() < document->scene().time.frames;
        start->setText(paused ? QMenu::tr("Re&sume") : QMenu::tr("&Simulate"));
        start->setIconText(start->text().remove('&'));
        start->setEnabled(!baker->isBakingScene());
        refine->setEnabled(!baker->isRefining() &&
                           (baker->isStale() || baker->refinedReady() < document->scene().time.frames));
        pause->setEnabled(baker->isRunning());
        live->setChecked(baker->isLive());
        keep->setEnabled(takes->canKeep());
    });
    menu.addSeparator();
    addQualities(menu, document);
    menu.addSeparator();
    menu.addActions(window.timeline().actions());
}

} // namespace brisance
