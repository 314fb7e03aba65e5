#pragma once

#include "ui/document/Workspace.h"

#include <QScrollArea>

class QFormLayout;
class QLabel;

namespace brisance {

class ParameterField;

/// The selected item's parameters, laid out from the parameter table, with its warnings.
class Inspector : public QScrollArea {
    Q_OBJECT
public:
    explicit Inspector(Workspace& workspace);

private:
    using Row = std::pair<Item, const Parameter*>;

    std::vector<Row> rowsToShow() const;
    void refresh();
    void rebuild();
    void addHeading(QFormLayout& form, const Row& row);
    void addField(QFormLayout& form, const Row& row);
    void showNotes();
    bool isKeyframed() const;

    Workspace& _workspace;
    std::vector<Row> _rows;
    bool _hasKeyButton = false;
    std::vector<ParameterField*> _fields;
    QLabel* _notes = nullptr;
    QLabel* _summary = nullptr;
    QString _refusal;
};

} // namespace brisance
