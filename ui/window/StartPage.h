#pragma once // Internal: see app/api.

#include "ui/window/FileCommands.h"

class QGridLayout;
class QListWidget;
class QMainWindow;
class QVBoxLayout;

namespace brisance {

/// Covers the window below its menus with presets, examples and recent files, until the artist begins.
class StartPage : public QWidget {
    Q_OBJECT
public:
    /// The window owns it.
    StartPage(Workspace& workspace, FileCommands& files, QMainWindow& window);

    void open();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct CardGrid {
        QGridLayout* grid;
        std::vector<QWidget*> cards;
    };

    QLayout* makeSide();
    QWidget* makeGallery();
    void addCardGrid(QVBoxLayout& column, const QString& title, const std::vector<Sample>& samples);
    void listRecentFiles();
    void fitToWindow();

    FileCommands& _files;
    QMainWindow& _window;
    QListWidget* _recent = nullptr;
    std::vector<CardGrid> _cardGrids;
};

} // namespace brisance
