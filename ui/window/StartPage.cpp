#include "ui/window/StartPage.h"

#include "ui/common/Settings.h"
#include "ui/common/Theme.h"
#include <QEvent>
#include <QGridLayout>
#include <QLabel>
#include <QListWidget>
#include <QMainWindow>
#include <QMenuBar>
#include <QPainter>
#include <QPushButton>
#include <QScrollArea>
#include <QToolButton>

namespace brisance {

namespace {

constexpr QSize kCardPicture(176, 99);
constexpr int kSideWidth = 250;

QLabel* styledLabel(const char* style, const QString& text) {
    auto* label = new QLabel(text);
    label->setObjectName(style);
    label->setWordWrap(true);
    return label;
}

/// Where there is no thumbnail, a burst on a glow.
QPixmap cardPicture(const Sample& sample) {
    QPixmap picture(sample.thumbnail);
    if (!picture.isNull())
        return picture.scaled(2 * kCardPicture, Qt::IgnoreAspectRatio, Qt::SmoothTransformation);
    picture = QPixmap(2 * kCardPicture);
    QRadialGradient glow(picture.rect().center(), picture.width() / 2.0);
    glow.setColorAt(0, QColor(104, 62, 40));
    glow.setColorAt(1, QColor(40, 42, 48));
    QPainter painter(&picture);
    painter.fillRect(picture.rect(), glow);
    themeIcon("charges").paint(&painter, QRect(picture.rect().center() - QPoint(40, 40), QSize(80, 80)));
    return picture;
}

} // namespace

StartPage::StartPage(Workspace& workspace, FileCommands& files, QMainWindow& window)
    : QWidget(&window), _files(files), _window(window) {
    setAttribute(Qt::WA_StyledBackground);
    setAttribute(Qt::WA_NoMousePropagation);
    setObjectName("startPage");
    hide();
    window.installEventFilter(this);
    connect(&workspace.document, &Document::sceneChanged, this, &QWidget::hide);
    connect(&workspace.stages, &StageKeeper::began, this, [this, &workspace] {
        if (workspace.baker.isRunning())
            hide();
    });
}

/// It is filled only when it is first wanted.
void StartPage::open() {
    if (layout() == nullptr) {
        auto* row = new QHBoxLayout(this);
        row->setContentsMargins(32, 24, 8, 16);
        row->setSpacing(32);
        row->addLayout(makeSide());
        row->addWidget(makeGallery(), 1);
    }
    listRecentFiles();
    fitToWindow();
    show();
    raise();
}

bool StartPage::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize)
        fitToWindow();
    return false;
}

QLayout* StartPage::makeSide() {
    auto* column = new QVBoxLayout;
    column->setSpacing(8);
    column->addWidget(styledLabel("title", "Brisance"));
    column->addWidget(
        styledLabel("hint", tr("Stage an explosion, simulate it, and take it to your renderer.")));
    column->addSpacing(8);
    const auto addButton = [&](const char* name, const char* icon, const QString& text,
                               const std::function<void()>& run) {
        auto* button = new QPushButton(themeIcon(icon), text);
        button->setObjectName(name);
        button->setFixedSize(kSideWidth, 34);
        connect(button, &QPushButton::clicked, this, run);
        column->addWidget(button);
    };
    addButton("startNew", "charges", tr("New Scene"), [this] { _files.newScene(); });
    addButton("startOpen", "open", tr("Open…"), [this] { _files.open(); });
    addButton("startBack", "previous", tr("Back to the Scene"), [this] { hide(); });
    column->addWidget(styledLabel("heading", tr("Recent")));
    _recent = new QListWidget;
    _recent->setObjectName("recent");
    _recent->setFixedWidth(kSideWidth);
    _recent->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    _recent->setSelectionMode(QAbstractItemView::NoSelection);
    connect(_recent, &QListWidget::itemClicked, this, [this](const QListWidgetItem* row) {
        if (const QString file = row->data(Qt::UserRole).toString(); !file.isEmpty())
            _files.open(file.toStdString());
    });
    column->addWidget(_recent, 1);
    return column;
}

QWidget* StartPage::makeGallery() {
    auto* page = new QWidget;
    auto* column = new QVBoxLayout(page);
    column->setContentsMargins(0, 0, 16, 0);
    addCardGrid(*column, tr("Presets"), presets());
    addCardGrid(*column, tr("Examples"), examples());
    column->addStretch();
    auto* scroll = new QScrollArea;
    scroll->setWidgetResizable(true);
    scroll->setFrameShape(QFrame::NoFrame);
    scroll->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroll->setWidget(page);
    page->setAutoFillBackground(false);
    scroll->viewport()->setAutoFillBackground(false);
    return scroll;
}

void StartPage::addCardGrid(QVBoxLayout& column, const QString& title, const std::vector<Sample>& samples) {
    if (samples.empty())
        return;
    CardGrid& section = _cardGrids.emplace_back(CardGrid{new QGridLayout, {}});
    section.grid->setSpacing(2);
    section.grid->setAlignment(Qt::AlignLeft);
    column.addWidget(styledLabel("heading", title));
    column.addLayout(section.grid);
    for (const Sample& sample : samples) {
        auto* card = new QToolButton;
        card->setObjectName("card");
        card->setText(QString(sample.title).replace("&", "&&"));
        card->setIcon(cardPicture(sample));
        card->setIconSize(kCardPicture);
        card->setFixedSize(kCardPicture + QSize(14, fontMetrics().height() + 20));
        card->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        card->setCursor(Qt::PointingHandCursor);
        connect(card, &QToolButton::clicked, this, [this, sample] { _files.openSample(sample); });
        section.cards.push_back(card);
    }
}

void StartPage::listRecentFiles() {
    findChild<QWidget*>("startBack")->setVisible(_window.isVisible());
    _recent->clear();
    for (const Path& file : Settings().recentFiles()) {
        const QString path = QString::fromStdString(file.string());
        auto* row =
            new QListWidgetItem(themeIcon("open"), QString::fromStdString(file.stem().string()), _recent);
        row->setData(Qt::UserRole, path);
        row->setToolTip(plainToolTip(path));
    }
    if (_recent->count() == 0)
        (new QListWidgetItem(tr("Nothing yet"), _recent))->setFlags(Qt::NoItemFlags);
}

void StartPage::fitToWindow() {
    setGeometry(_window.rect().adjusted(0, _window.menuBar()->sizeHint().height(), 0, 0));
    const int columns = std::max(1, (width() - kSideWidth - 100) / (kCardPicture.width() + 16));
    for (const CardGrid& section : _cardGrids) {
        for (int i = 0; i < int(section.cards.size()); ++i) {
            section.grid->removeWidget(section.cards[i]);
            section.grid->addWidget(section.cards[i], i / columns, i % columns);
        }
    }
}

} // namespace brisance
