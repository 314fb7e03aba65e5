#include "ui/panels/ParameterField.h"

#include "core/support/Error.h"
#include "core/support/Text.h"
#include "ui/window/Dialogs.h"
#include "ui/window/Theme.h"

#include <QCheckBox>
#include <QComboBox>
#include <QHBoxLayout>
#include <QKeyEvent>
#include <QLineEdit>
#include <QToolButton>

namespace brisance {
namespace {

/// Scrolling the inspector past it must not change it.
class SteadyComboBox : public QComboBox {
protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

/// Leaves Undo and Redo to the scene unless something is being typed, and selects all when clicked into.
class ValueLine : public QLineEdit {
protected:
    bool event(QEvent* event) override {
        if (event->type() == QEvent::ShortcutOverride && !isModified()) {
            const auto* key = static_cast<QKeyEvent*>(event);
            if (key->matches(QKeySequence::Undo) || key->matches(QKeySequence::Redo))
                return false;
        }
        if (event->type() == QEvent::FocusIn)
            QMetaObject::invokeMethod(
                this,
                [this] {
                    if (hasFocus() && !isModified())
                        selectAll();
                },
                Qt::QueuedConnection);
        return QLineEdit::event(event);
    }
};

void showText(QLineEdit& line, const std::string& text) {
    if (line.hasFocus() && line.isModified())
        return;
    line.setText(QString::fromStdString(text));
    line.setCursorPosition(0);
}

} // namespace

ParameterField::ParameterField(Document& document, Item item, const Parameter& parameter)
    : _document(document), _item(item), _parameter(parameter) {
    setObjectName(QString::fromStdString(parameter.key));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(3);
    if (parameter.kind == Kind::Flag)
        addFlag();
    else if (parameter.kind == Kind::Choice)
        addChoice();
    else if (parameter.kind == Kind::Text || parameter.kind == Kind::File)
        addText();
    else
        addNumbers(parameter.kind == Kind::Vector ? 3 : 1);
    refresh();
}

void ParameterField::addFlag() {
    auto* box = new QCheckBox;
    layout()->addWidget(box);
    connect(box, &QCheckBox::clicked, this, [this](bool checked) { commit([&] { return checked; }); });
    _show = [box](const Value& value) { box->setChecked(std::get<bool>(value)); };
}

void ParameterField::addChoice() {
    auto* box = new SteadyComboBox;
    box->setFocusPolicy(Qt::StrongFocus);
    layout()->addWidget(box);
    for (const std::string& choice : _parameter.choices)
        box->addItem(QString::fromStdString(choice));
    connect(box, &QComboBox::activated, this,
            [this](int index) { commit([&] { return _parameter.choices[index]; }); });
    _show = [box](const Value& value) {
        box->setCurrentText(QString::fromStdString(std::get<std::string>(value)));
    };
}

void ParameterField::addText() {
    QLineEdit* line = addLine([](const std::string& text) { return text; });
    _show = [line](const Value& value) { showText(*line, std::get<std::string>(value)); };
    if (_parameter.kind != Kind::File)
        return;
    line->setReadOnly(true);
    _show = [line](const Value& value) {
        showText(*line, Path(std::get<std::string>(value)).filename().string());
        line->setToolTip(plainToolTip(QString::fromStdString(std::get<std::string>(value))));
    };
    auto* browse = new QToolButton;
    browse->setIcon(themeIcon("open"));
    browse->setToolTip(tr("Choose another file"));
    layout()->addWidget(browse);
    connect(browse, &QToolButton::clicked, this, [this] {
        if (const Path file = _item.group == GroupId::Render ? askForPicture(window()) : askForMesh(window());
            !file.empty())
            commit([&] { return file.string(); });
    });
}

/// A number typed with no unit is in the unit that the field showed.
void ParameterField::addNumbers(int count) {
    std::vector<QLineEdit*> lines;
    for (int i = 0; i < count; ++i) {
        lines.push_back(addLine([this, i](const std::string& text) -> Value {
            Value value = _parameter.get(_document.scene(), _item);
            if (_parameter.kind == Kind::Quantity)
                return _parameter.parseNumber(text,
                                              displayUnit(std::get<double>(value), _parameter.dimension));
            if (_parameter.kind == Kind::Integer)
                return int(std::lround(std::clamp(_parameter.parseNumber(text), -2e9, 2e9)));
            double& component = std::get<Vec3>(value)[i];
            component = _parameter.parseNumber(text, displayUnit(component, _parameter.dimension));
            return value;
        }));
        if (count == 3)
            lines.back()->setProperty("axis", i);
    }
    _show = [this, lines](const Value& value) {
        if (lines.size() == 1)
            return showText(*lines[0], _parameter.format(value));
        for (int i = 0; i < 3; ++i)
            showText(*lines[i], formatQuantity(std::get<Vec3>(value)[i], _parameter.dimension, 5));
    };
}

QLineEdit* ParameterField::addLine(const std::function<Value(const std::string&)>& read) {
    auto* line = new ValueLine;
    line->setMinimumWidth(40);
    line->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    static_cast<QHBoxLayout*>(layout())->addWidget(line, 1);
    connect(line, &QLineEdit::editingFinished, this, [this, line, read] {
        if (!line->isModified())
            return;
        line->setModified(false);
        commit([&] { return read(line->text().toStdString()); });
    });
    return line;
}

void ParameterField::commit(const std::function<Value()>& read) {
    if (!exists(_document.scene(), _item))
        return;
    try {
        _document.set(_item, _parameter, read());
        Q_EMIT answered({});
    } catch (const InputError& error) {
        Q_EMIT answered(QString::fromStdString(_parameter.label + " was not changed: " + error.what() + "."));
    }
    refresh();
}

} // namespace brisance
