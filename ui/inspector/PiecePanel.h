#pragma once // Internal: see app/api.

#include "ui/document/Document.h"

#include <QWidget>

class QLabel;

namespace brisance {

/// Names the piece of the selected object that was clicked, and has buttons that direct it.
class PiecePanel : public QWidget {
    Q_OBJECT
public:
    explicit PiecePanel(Document& document);

private:
    void refresh();
    void holdUntil(const QString& label, double time);

    Document& _document;
    QLabel* _name;
};

} // namespace brisance
