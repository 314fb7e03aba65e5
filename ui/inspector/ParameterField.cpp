#include "ui/inspector/ParameterField.h"

#include "core/scene/KeyEdits.h"
#include "core/scene/Playback.h"
#include "core/scene/Renumber.h"
#include "core/support/Error.h"
#include "core/support/Text.h"
#include "ui/common/Dialogs.h"
#include "ui/common/Theme.h"
#include "ui/document/Channels.h"
#include "ui/document/Transforms.h"
#include "ui/inspector/DraggedValue.h"
#include "ui/inspector/KeyButton.h"
#include "ui/inspector/TypedTime.h"
#include "ui/inspector/ValueLine.h"
#include <QCheckBox>
#include <QColorDialog>
#include <QComboBox>
#include <QHBoxLayout>
#include <QPointer>
#include <QToolButton>
#include <QWheelEvent>

namespace brisance {

namespace {

/// Scrolling the inspector past it must not change it.
class NoWheelComboBox : public QComboBox {
public:
    NoWheelComboBox() {
        setFocusPolicy(Qt::TabFocus);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }

protected:
    void wheelEvent(QWheelEvent* event) override { event->ignore(); }
};

double numberIn(const Value& value, int component) {
    if (const int* whole = std::get_if<int>(&value))
        return *whole;
    return std::holds_alternative<Vec3>(value) ? std::get<Vec3>(value)[component] : std::get<double>(value);
}

/// To fit a third of a row, and always in the same unit as its neighbours.
std::string formatBriefly(double number, Dimension dimension) {
    const double size = std::abs(number);
    const std::string withUnit = formatQuantity(1, dimension);
    return formatNumber(number, size < 0.1 ? 2 : size < 1 ? 3 : size < 1e4 ? 4 : 6) + withUnit.substr(1);
}

QColor colourIn(const Value& value) {
    const Vec3f rgb = std::get<Vec3>(value).cast<float>();
    return QColor::fromRgbF(rgb.x(), rgb.y(), rgb.z());
}

} // namespace

ParameterField::ParameterField(Document& document, Item item, const Parameter& parameter)
    : _document(document), _item(item), _parameter(parameter) {
    setObjectName(QString::fromStdString(parameter.key));
    auto* row = new QHBoxLayout(this);
    row->setContentsMargins(0, 0, 0, 0);
    row->setSpacing(2);
    if (parameter.kind == Kind::Flag)
        addFlag();
    else if (parameter.kind == Kind::Choice)
        addChoice();
    else if (item.group == GroupId::Render && parameter.key == "camera")
        addNameChoice(GroupId::Cameras, tr("the first"));
    else if (parameter.key == "parent")
        addNameChoice(GroupId::Objects, tr("none"));
    else if (parameter.kind == Kind::Text)
        addText();
    else if (parameter.kind == Kind::File)
        addFile();
    else
        addNumbers();
    if (parameter.kind != Kind::File)
        addReset();
    addKeyButton();
    refresh();
}

void ParameterField::refresh() {
    for (const auto& view : _views)
        view(value());
}

void ParameterField::showAutomatic(std::optional<double> number) {
    if (std::exchange(_automatic, number) != number)
        refresh();
}

void ParameterField::addFlag() {
    auto* box = new QCheckBox;
    box->setFocusPolicy(Qt::TabFocus);
    box->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    layout()->addWidget(box);
    connect(box, &QCheckBox::clicked, this,
            [this](bool checked) { commit([&](const Value&) { return checked; }); });
    _views.emplace_back([box](const Value& shown) { box->setChecked(std::get<bool>(shown)); });
}

void ParameterField::addChoice() {
    auto* box = new NoWheelComboBox;
    layout()->addWidget(box);
    for (const std::string& choice : _parameter.choices)
        box->addItem(QString::fromStdString(choice));
    connect(box, &QComboBox::activated, this,
            [this](int index) { commit([&](const Value&) { return _parameter.choices[index]; }); });
    _views.emplace_back([box](const Value& shown) {
        box->setCurrentText(QString::fromStdString(std::get<std::string>(shown)));
    });
}

void ParameterField::addNameChoice(GroupId list, const QString& emptyLabel) {
    auto* box = new NoWheelComboBox;
    layout()->addWidget(box);
    connect(box, &QComboBox::activated, this, [this, box] {
        commit([&](const Value&) { return box->currentData().toString().toStdString(); });
    });
    _views.emplace_back([this, box, list, emptyLabel](const Value& shown) {
        box->clear();
        box->addItem(emptyLabel, QString(""));
        const Group& group = groupOf(list);
        for (int i = 0; i < group.count(_document.scene(), {}); ++i) {
            const auto name = QString::fromStdString(
                std::get<std::string>(group.find("name")->get(_document.scene(), {list, i})));
            box->addItem(name.simplified(), name);
        }
        box->setCurrentIndex(box->findData(QString::fromStdString(std::get<std::string>(shown))));
    });
}

void ParameterField::addText() {
    ValueLine* line = addLine(false);
    connect(line, &ValueLine::typed, this,
            [this](const QString& text) { commit([&](const Value&) { return text.toStdString(); }); });
    _views.emplace_back([line](const Value& shown) { line->showValue(std::get<std::string>(shown)); });
}

void ParameterField::addFile() {
    ValueLine* line = addLine(false);
    line->setReadOnly(true);
    line->setPlaceholderText(tr("none chosen"));
    _views.emplace_back([line](const Value& shown) {
        line->showValue(Path(std::get<std::string>(shown)).filename().string());
        line->setToolTip(plainToolTip(QString::fromStdString(std::get<std::string>(shown))));
    });
    connect(addButton("open", tr("Choose another file")), &QToolButton::clicked, this, [this] {
        const QPointer alive(this);
        const Path file = _item.group == GroupId::Render ? askForPicture(window())
                          : _parameter.key == "scene"    ? askForSceneToOpen(window(), _document.file())
                          : _parameter.key == "cache"    ? askForCache(window(), _document.file())
                                                         : askForMesh(window());
        if (alive && !file.empty())
            commit([&](const Value&) { return file.string(); });
    });
}

void ParameterField::addNumbers() {
    if (_parameter.key.ends_with("colour"))
        addSwatch();
    for (int component = 0; component < (_parameter.kind == Kind::Vector ? 3 : 1); ++component)
        addNumber(component);
}

void ParameterField::addNumber(int component) {
    ValueLine* line = addLine(true);
    const bool isVector = _parameter.kind == Kind::Vector;
    if (isVector)
        line->setProperty("axis", component);
    // A number typed with no unit is in the unit that the field showed.
    connect(line, &ValueLine::typed, this, [this, component, isVector](const QString& text) {
        if (!exists(_document.scene(), _item))
            return;
        const std::string unit =
            displayUnit(isVector ? 1 : numberIn(value(), component), _parameter.dimension);
        commit([&](const Value& old) {
            const double number =
                parseTyped(_parameter, text.toStdString(), unit, _document.timing(), _document.frame());
            // A point is given or left out as a whole.
            if (isVector && number == _parameter.special)
                return Value(Vec3(Vec3::Constant(number)));
            return withNumber(isVector && _parameter.isSpecial(old) ? Value(Vec3(Vec3::Zero())) : old,
                              component, number);
        });
    });
    connect(line, &ValueLine::dragBegan, this, [this, component] {
        _dragStart = numberIn(value(), component);
        _gesture = _document.newGesture();
    });
    connect(line, &ValueLine::dragged, this, [this, component](double pixels) {
        // A special value, such as "auto", cannot be dragged.
        if (_dragStart == _parameter.special)
            return;
        const double number = draggedValue(_parameter, _document.scene(), _dragStart, pixels);
        commit([&](const Value& old) { return withNumber(old, component, number); }, _gesture);
    });
    _views.emplace_back([this, line, component, isVector](const Value& shown) {
        const double number = numberIn(shown, component);
        const std::string meaning = _automatic && number == _parameter.special
                                        ? " (" + formatQuantity(*_automatic, _parameter.dimension, 4) + ")"
                                        : frameRemark(_parameter, number, _document.timing());
        line->showValue(isVector && !_parameter.isSpecial(shown) ? formatBriefly(number, _parameter.dimension)
                                                                 : _parameter.format(shown) + meaning);
    });
}

void ParameterField::addSwatch() {
    QToolButton* swatch = addButton("fire", tr("Choose a colour"));
    _views.emplace_back([swatch](const Value& shown) {
        QPixmap patch(32, 32);
        patch.fill(colourIn(shown));
        swatch->setIcon(patch);
    });
    connect(swatch, &QToolButton::clicked, this, [this] {
        const QPointer alive(this);
        const QColor colour = QColorDialog::getColor(colourIn(value()), window());
        const Vec3 rgb(colour.redF(), colour.greenF(), colour.blueF());
        if (alive && colour.isValid())
            commit([&](const Value&) { return Vec3((1000 * rgb).array().round() / 1000); });
    });
}

/// It shows only while there is something to reset.
void ParameterField::addReset() {
    const Value byDefault = defaultValue(_item.group, _parameter);
    QToolButton* reset = addButton(
        "reset", plainToolTip(tr("Reset to %1").arg(QString::fromStdString(_parameter.format(byDefault)))));
    QSizePolicy policy = reset->sizePolicy();
    policy.setRetainSizeWhenHidden(true);
    reset->setSizePolicy(policy);
    connect(reset, &QToolButton::clicked, this,
            [this, byDefault] { commit([&](const Value&) { return Value(byDefault); }); });
    _views.emplace_back([this, reset, byDefault](const Value& shown) {
        reset->setVisible(shown != byDefault && _parameter.kind != Kind::Text &&
                          _parameter.key != "shape.type");
    });
}

void ParameterField::addKeyButton() {
    auto* button = new KeyButton(_document, _item, _parameter);
    layout()->addWidget(button);
    connect(button, &KeyButton::answered, this, &ParameterField::answered);
    _views.emplace_back([button](const Value&) { button->refresh(); });
}

QToolButton* ParameterField::addButton(const char* icon, const QString& tip) {
    auto* button = new QToolButton;
    button->setObjectName("small");
    button->setIcon(themeIcon(icon));
    button->setIconSize({14, 14});
    button->setToolTip(tip);
    button->setFocusPolicy(Qt::NoFocus);
    layout()->addWidget(button);
    return button;
}

ValueLine* ParameterField::addLine(bool draggable) {
    auto* line = new ValueLine(draggable);
    static_cast<QHBoxLayout*>(layout())->addWidget(line, 1);
    return line;
}

/// With what the artist expects to follow from it.
void ParameterField::apply(Scene& scene, Item item, const Value& value) const {
    if (_parameter.key == "parent")
        return brisance::setParent(scene, item, scene, std::get<std::string>(value));
    const Timing before = scene.time;
    _parameter.set(scene, item, value);
    renumberFrames(scene, std::exchange(scene.time.firstFrame, before.firstFrame));
    if (scene.time.duration != before.duration)
        scene.time = withFramesFollowing(before, scene.time);
}

void ParameterField::commit(const Change& change, int gesture) {
    if (!exists(_document.scene(), _item))
        return;
    const bool shared = _document.isSelected(_item) && _parameter.key != "name";
    try {
        _document.edit(
            tr("Set %1").arg(QString::fromStdString(_parameter.label)),
            [&](Scene& scene) {
                changeAtFrame(scene, _document.frame(), [&](Scene& now) {
                    for (const Item item : shared ? _document.selected() : std::vector{_item})
                        if (item.group == _item.group && _parameter.applies(now, item))
                            apply(now, item, change(_parameter.get(now, item)));
                });
            },
            gesture);
        Q_EMIT answered({});
    } catch (const InputError& error) {
        Q_EMIT answered(QString::fromStdString(_parameter.label + " was not changed: " + error.what() + "."));
    }
    refresh();
}

} // namespace brisance
