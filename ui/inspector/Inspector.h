#pragma once // Internal: see app/api.

#include "ui/document/Workspace.h"
#include <QSet>
#include <QWidget>

class QLabel;
class QPushButton;
class QScrollArea;
class QVBoxLayout;

namespace brisance {

class ParameterField;

/// The selected item's parameters, laid out from the parameter table, with its warnings and what a bake will
/// cost.
class Inspector : public QWidget {
    Q_OBJECT
public:
    explicit Inspector(Workspace& workspace);

    QSize sizeHint() const override { return {350, 500}; }

private:
    /// A heading and what is under it: parameters of one item, or the button that adds to a list within it.
    struct Section {
        Item item;
        std::string heading;
        std::vector<const Parameter*> parameters;
        std::optional<GroupId> addsTo;
        int selectedAlike = 0; ///< For the first heading of an item: how many its fields change.
        bool operator==(const Section&) const = default;
    };

    std::vector<Section> sectionsToShow() const;
    void refresh();
    void rebuild();
    void addSection(QVBoxLayout& column, const Section& section);
    QWidget* makeBody(const Section& section);
    QWidget* makeAddButton(Item owner, GroupId list);
    void showNotes();
    void showRefusal(const QString& refusal);
    void annotateFields();

    Workspace& _workspace;
    QScrollArea* _scroll;
    QLabel* _notes;
    QPushButton* _clearIdle;
    QLabel* _estimate;
    std::vector<Section> _sections;
    std::vector<ParameterField*> _fields;
    std::vector<QLabel*> _labels; ///< Of the fields.
    QSet<QString> _folded{"Boundaries", "Diffusion", "Grains", "Advanced"};
    QString _refusal;
};

} // namespace brisance
