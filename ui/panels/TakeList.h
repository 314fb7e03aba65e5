#pragma once // Internal: see app/api.

#include "ui/document/Takes.h"
#include <QListWidget>

namespace brisance {

/// The kept takes. Ticking one shows it beside the scene, and ticking two shows them beside each other.
class TakeList : public QListWidget {
    Q_OBJECT
public:
    explicit TakeList(Takes& takes);

    QSize sizeHint() const override { return {190, 90}; }

Q_SIGNALS:
    /// None, one or two.
    void compared(const std::vector<Path>& takes);

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    void refresh();
    void toggle(const Path& take);
    void addCommands();

    Takes& _takes;
    std::vector<Path> _ticked; ///< In the order that they were ticked.
};

} // namespace brisance
