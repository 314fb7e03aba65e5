#pragma once // Internal: see app/api.

#include <QColor>
#include <QIcon>

#include <array>

class QApplication;

namespace brisance {

// resources/theme.qss has the same colours.
inline constexpr QColor kTextColour{222, 225, 230};
inline constexpr QColor kDimTextColour{140, 146, 156};
inline constexpr QColor kAccentColour{255, 122, 47};
inline constexpr QColor kWarningColour{245, 196, 81};
inline constexpr QColor kSelectionColour{255, 184, 51};
inline constexpr QColor kBakedColour{84, 160, 228};
inline constexpr QColor kApprovedColour{96, 190, 120};
inline constexpr std::array<QColor, 3> kAxisColours{QColor(242, 71, 84), QColor(128, 209, 51),
                                                    QColor(64, 143, 255)};

void applyTheme(QApplication& application);
/// From resources/icons.
QIcon themeIcon(std::string_view name);
/// The same in the viewport and the plot.
QColor probeColour(int index);
/// With its first letter a capital, as for a choice in a menu.
QString capitalised(const std::string& text);
/// Wrapped, and never read as markup.
QString plainToolTip(const QString& text);

} // namespace brisance
